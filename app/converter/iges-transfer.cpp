#include "app/converter/iges-transfer.hpp"

#include <IGESData_IGESEntity.hxx>
#include <IGESToBRep.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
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
