#include "app/converter/iges-transfer.hpp"

#include <IGESBasic_SingularSubfigure.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESGeom_TransformationMatrix.hxx>
#include <IGESToBRep.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <TColStd_HArray2OfReal.hxx>
#include <TopoDS_Shape.hxx>
#include <XSAlgo.hxx>
#include <XSAlgo_AlgoContainer.hxx>
#include <XSControl_WorkSession.hxx>

#include <set>
#include <vector>

namespace kw {
namespace {

class NoHealing : public XSAlgo_AlgoContainer {
    TopoDS_Shape ProcessShape(const TopoDS_Shape &shape, Standard_Real /*precision*/,
                              Standard_Real /*largest*/, Standard_CString /*resources*/,
                              Standard_CString /*sequence*/, Handle(Standard_Transient) & /*info*/,
                              const Message_ProgressRange & /*progress*/,
                              Standard_Boolean /*non_manifold*/) const override {
        return shape;
    }
};

bool has_members(const IGESData_IGESEntity &entity) {
    return entity.IsKind("IGESBasic_SingularSubfigure") ||
           entity.IsKind("IGESBasic_SubfigureDef") || entity.IsKind("IGESBasic_Group");
}

// Open CASCADE refuses to scale an instance that has no matrix.
void allow_scale(const Handle(IGESData_IGESEntity) & entity) {
    const auto instance = Handle(IGESBasic_SingularSubfigure)::DownCast(entity);
    if (!instance || instance->HasTransf() || instance->ScaleFactor() == 1)
        return;
    const Handle(TColStd_HArray2OfReal) rows = new TColStd_HArray2OfReal(1, 3, 1, 4, 0);
    for (int i = 1; i <= 3; i++)
        rows->SetValue(i, i, 1);
    const Handle(IGESGeom_TransformationMatrix) identity = new IGESGeom_TransformationMatrix;
    identity->Init(rows);
    instance->InitTransf(identity);
}

} // namespace

void transfer_by_members(IGESControl_Reader &reader) {
    std::vector<Handle(Standard_Transient)> open;
    for (int i = reader.NbRootsForTransfer(); i >= 1; i--)
        open.push_back(reader.RootForTransfer(i));
    std::set<const Standard_Transient *> seen;
    while (!open.empty()) {
        const auto entity = Handle(IGESData_IGESEntity)::DownCast(open.back());
        open.pop_back();
        if (!entity || !seen.insert(entity.get()).second)
            continue;
        allow_scale(entity);
        if (IGESToBRep::IsCurveAndSurface(entity))
            reader.TransferEntity(entity);
        else if (has_members(*entity))
            for (auto member = reader.WS()->Graph().Shareds(entity); member.More(); member.Next())
                open.push_back(member.Value());
    }
    const Handle(XSAlgo_AlgoContainer) usual = XSAlgo::AlgoContainer();
    XSAlgo::SetAlgoContainer(new NoHealing);
    reader.ClearShapes();
    reader.TransferRoots();
    XSAlgo::SetAlgoContainer(usual);
}

} // namespace kw
