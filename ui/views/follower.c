#include "ui/views/follower.h"

// The view stays as it is for a place within this share of its height from its middle.
static const double CALM = 0.25;

void kw_follower_clear(KwFollower *follower) {
    g_clear_pointer(&follower->space, kw_space_unref);
}

const KwFocus *kw_follower_focus(KwFollower *follower, const KwObject *object) {
    const KwSpace *space = kw_spline_space(object->result);
    if (!follower->space || follower->object != object->id ||
        !kw_spaces_share_atlas(follower->space, space)) {
        const KwFocus first = kw_focus_first(kw_space_umesh(space));
        kw_follower_clear(follower);
        *follower = (KwFollower){object->id, kw_space_ref(space), first, first, -1};
    }
    return &follower->focus;
}

void kw_follower_steer(KwFollower *follower, const KwChart *chart, KwVec pixel, KwVec way,
                       double factor) {
    g_auto(KwPattern) pattern = kw_pattern_of(chart->mesh, &chart->focus, chart->field);
    if (factor == 1)
        kw_pattern_pan(&pattern, way.x, way.y, &follower->focus);
    else
        kw_pattern_zoom(&pattern, pixel.x, pixel.y, factor, &follower->focus);
    follower->home = follower->focus;
}

static void show(KwFollower *follower, const KwChart *chart, int patch, const double at[2]) {
    g_auto(KwPattern) pattern = kw_pattern_of(chart->mesh, &chart->focus, chart->field);
    const KwVec pixel = kw_pattern_place(&pattern, patch, at);
    const KwRect field = chart->field;
    if (!(hypot(pixel.x - field.width / 2, pixel.y - field.height / 2) < CALM * field.height))
        kw_pattern_go_to(&pattern, patch, at, &follower->focus);
}

static void show_point(KwFollower *follower, const KwChart *chart, const KwUBasis *basis) {
    const KwULink *link =
        kw_ulink(basis->mesh, kw_uvertex(basis->mesh, basis->vertices[follower->point])->link);
    KwHit hit = {.at = {link->at[0], link->at[1]}};
    kw_hit_onto_atlas(&hit, basis->mesh, link->face);
    show(follower, chart, hit.patch, hit.at);
}

void kw_follower_update(KwFollower *follower, const KwChart *chart, KwToolbox *toolbox,
                        KwChanged changed) {
    KwEditor *editor = kw_toolbox_editor(toolbox);
    const KwPointer *pointer = kw_toolbox_pointer(toolbox);
    const KwObject *active = kw_editor_active(editor);
    const int point = active && active->id == follower->object ? kw_editor_point(editor) : -1;
    const bool pointed = pointer->hit.object == follower->object;
    const bool chosen = point >= 0 && point != follower->point && !pointer->on_anchor;
    follower->point = point;
    if (chosen)
        show_point(follower, chart, kw_space_ubasis(kw_spline_space(active->result)));
    else if (pointed && pointer->on_model && !kw_editor_highlight(editor)->on_point)
        show(follower, chart, pointer->hit.patch, pointer->hit.at);
    else if (!pointed && !kw_toolbox_held(toolbox))
        follower->focus = follower->home;
    if (chosen || changed == KW_CHANGED_SELECTION)
        follower->home = follower->focus;
}
