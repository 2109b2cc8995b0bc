#include "app/converter/iges-subfigures.hpp"

#include <IGESBasic_SingularSubfigure.hxx>
#include <IGESData_HArray1OfIGESEntity.hxx>
#include <IGESGeom_TransformationMatrix.hxx>
#include <TColStd_HArray2OfReal.hxx>

#include <algorithm>

namespace kw {

IgesPart Subfigures::define(const std::vector<IgesEntity> &entities, const char *name) const {
    const int count = static_cast<int>(entities.size());
    const Handle(IGESData_HArray1OfIGESEntity) all = new IGESData_HArray1OfIGESEntity(1, count);
    int depth = 0;
    for (int i = 0; i < count; i++) {
        all->SetValue(i + 1, entities[i]);
        if (const auto inner = Handle(IGESBasic_SingularSubfigure)::DownCast(entities[i]))
            depth = std::max(depth, inner->Subfigure()->Depth() + 1);
    }
    IgesPart part = new IGESBasic_SubfigureDef;
    part->Init(depth, styles.spelled(name != nullptr ? name : " "), all);
    part->InitStatus(0, 0, 0, IGES_DEFERS);
    writer.AddEntity(part);
    styles.name(part, name);
    return part;
}

IgesEntity Subfigures::place(const IgesPart &part, const char *name,
                             const KwPlacement &placement) const {
    const Handle(IGESBasic_SingularSubfigure) instance = new IGESBasic_SingularSubfigure;
    instance->Init(part, gp_XYZ(), false, 1);
    if (!kw_placement_is_identity(&placement)) {
        const double unit = writer.Model()->GlobalSection().UnitValue();
        const Handle(TColStd_HArray2OfReal) rows = new TColStd_HArray2OfReal(1, 3, 1, 4);
        for (int i = 0; i < 12; i++)
            rows->SetValue(i / 4 + 1, i % 4 + 1,
                           placement.rows[i / 4][i % 4] / (i % 4 == 3 ? unit : 1));
        const Handle(IGESGeom_TransformationMatrix) matrix = new IGESGeom_TransformationMatrix;
        matrix->Init(rows);
        instance->InitTransf(matrix);
    }
    instance->InitStatus(0, 0, 0, IGES_DEFERS);
    writer.AddEntity(instance);
    styles.name(instance, name);
    return instance.get();
}

} // namespace kw
