/* What can be named or drawn at a point of a picture, and the layers that have no check box. */
#include "app/dialogs/annotation-dialog.h"
#include "app/views/views.h"
#include "document/storage.h"
#include "plot/layers/names.h"
#include "plot/panels/plane.h"

#include <glib/gi18n.h>

static void edit_cb(GSimpleAction *action, GVariant *key, gpointer canvas)
{
    sx_annotation_dialog_edit(canvas, sx_canvas_session(canvas), g_variant_get_string(key, NULL));
}

static void remove_cb(GSimpleAction *action, GVariant *key, gpointer canvas)
{
    sx_document_erase(sx_session_edit(sx_canvas_session(canvas)), g_variant_get_string(key, NULL));
}

static void put_back_cb(GSimpleAction *action, GVariant *key, gpointer canvas)
{
    SxDocument *document = sx_session_edit(sx_canvas_session(canvas));
    const int index = sx_document_find_annotation(document, g_variant_get_string(key, NULL));
    if (index < 0)
        return;
    SxDrawing given = sx_document_annotation(document, (guint)index)->given;
    given.is_moved = false;
    g_autoptr(SxAnnotation) annotation = sx_annotation_new(document->system, given, NULL);
    sx_document_annotate(document, annotation, NULL, NULL);
}

static void name_cb(GSimpleAction *action, GVariant *target, gpointer canvas)
{
    guint32 kind = 0;
    const char *subject = NULL;
    g_variant_get(target, "(u&s)", &kind, &subject);
    sx_annotation_dialog_name(canvas, sx_canvas_session(canvas), (SxDrawKind)kind, subject);
}

static void add_cb(GSimpleAction *action, GVariant *target, gpointer canvas)
{
    SxPointedPlace place = {0};
    gboolean has_field = FALSE;
    g_variant_get(target, "(&s&s&s&sb)", &place.names[0], &place.values[0], &place.names[1], &place.values[1],
                  &has_field);
    place.has_field = has_field;
    sx_annotation_dialog_add(canvas, sx_canvas_session(canvas), place);
}

static void show_figure_cb(GSimpleAction *action, GVariant *index, gpointer canvas)
{
    SxSession *session = sx_canvas_session(canvas);
    const SxDocument *present = sx_session_document(session);
    if (g_variant_get_uint32(index) >= present->system->model->figures->len)
        return;
    SxDocument *document = sx_document_of_figure(present->system, (int)g_variant_get_uint32(index));
    sx_document_set_draft(document, present->draft);
    const bool has_panels = document->figure.panels || *document->figure.compared;
    sx_session_replace(session, document, 0);
    if (has_panels)
        sx_session_tell(session, _("Export shows the panels of this figure"));
}

static void layer_cb(GSimpleAction *action, GVariant *state, gpointer canvas)
{
    SxDocument *document = sx_session_edit(sx_canvas_session(canvas));
    SxLayers layers = document->layers;
    sx_layers_switch(&layers, g_action_get_name(G_ACTION(action)), g_variant_get_boolean(state), NULL);
    sx_document_set_layers(document, layers);
}

static void add_item(GMenu *section, const char *title, const char *action, GVariant *target)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(title, NULL);
    g_menu_item_set_action_and_target_value(item, action, target);
    g_menu_append_item(section, item);
}

static GMenu *add_section(GMenu *menu, const char *title)
{
    g_autoptr(GMenu) section = g_menu_new();
    g_menu_append_section(menu, title, G_MENU_MODEL(section));
    return section;
}

static void add_label_items(GMenu *section, const SxAnnotation *annotation)
{
    add_item(section, _("_Edit Annotation…"), "picture.edit", g_variant_new_string(annotation->key));
    if (annotation->given.is_moved)
        add_item(section, _("Let the Label _Place Itself"), "picture.put-back", g_variant_new_string(annotation->key));
    add_item(section, _("_Remove Annotation"), "picture.remove", g_variant_new_string(annotation->key));
}

/* Where the pointer finds nothing, the selected orbit is on offer. */
static void add_naming(GMenu *section, SxCanvas *canvas, SxPoint2 point)
{
    const SxPicture *picture = sx_canvas_picture(canvas);
    const SxPortrait *portrait = picture->scene->portrait;
    const SxDocument *document = sx_session_document(sx_canvas_session(canvas));
    const SxPanels panel = sx_canvas_panel(canvas);
    if (sx_panel_overview(panel) != SX_OVERVIEW_NONE)
        return;
    SxDrawKind kind = SX_DRAW_ORBIT;
    g_autofree char *found = panel == SX_PANEL_PLANE && !sx_document_has_helper_plane(portrait->orbit_layers->document)
                                 ? sx_pick_nameable(&picture->frame, portrait, point, &kind)
                                 : NULL;
    if (found) {
        const char *curve = kind == SX_DRAW_ORBIT ? _("_Name or Colour This Orbit…") : _("_Name This Curve…");
        add_item(section, kind == SX_DRAW_EQUILIBRIUM ? _("_Name This Equilibrium…") : curve, "picture.name",
                 g_variant_new("(us)", kind, found));
    } else if (document->seeds->len > 0) {
        g_autofree char *number = g_strdup_printf("%d", document->selected + 1);
        add_item(section, _("_Name or Colour the Selected Orbit…"), "picture.name",
                 g_variant_new("(us)", SX_DRAW_ORBIT, number));
    }
    if (document->frozen.parameters)
        add_item(section, _("Name the _Frozen Curves…"), "picture.name", g_variant_new("(us)", SX_DRAW_FROZEN, ""));
}

/* What an annotation calls that axis of a picture, or NULL. */
static char *axis_name(const SxDocument *document, SxPanels panel, int axis)
{
    if (panel == SX_PANEL_PLANE)
        return sx_plane_axis_name(document, axis);
    if (panel == SX_PANEL_TIME)
        return g_strdup(axis == 0 ? "t" : document->series[0]);
    if (panel == SX_PANEL_BIFURCATIONS && axis == 1)
        return g_strdup(strcmp(sx_document_upright(document), SX_UPRIGHT_PERIOD) == 0 ? "period"
                                                                                      : sx_document_upright(document));
    const int parameter = panel == SX_PANEL_SPACE ? -1 : document->sweeps[axis].parameter;
    return parameter < 0 ? NULL : g_strdup(document->system->model->parameters[parameter].name);
}

static void add_drawing(GMenu *section, SxCanvas *canvas, SxPoint2 point)
{
    const SxPicture *picture = sx_canvas_picture(canvas);
    const SxDocument *document = picture->scene->document;
    const SxFrame *frame = &picture->frame;
    const SxPanels panel = sx_canvas_panel(canvas);
    g_autofree char *across = axis_name(document, panel, 0), *up = axis_name(document, panel, 1);
    if (!across || !up || frame->area.width == 0)
        return;
    SxPoint2 place = sx_frame_fractions(frame, point.u, point.v);
    place = (SxPoint2){CLAMP(place.u, 0, 1), CLAMP(place.v, 0, 1)};
    double values[] = {sx_snap_to_pixel(frame->across, place.u, frame->area.width),
                       sx_snap_to_pixel(frame->up, place.v, frame->area.height)};
    const SxView view = sx_document_view(document, 1, 1);
    if (frame->kind == SX_FRAME_POLAR) {
        double state[SX_MAX_VARIABLES];
        sx_view_state(&view, place, state);
        for (int k = 0; k < 2; k++)
            values[k] = sx_number_round(state[view.axes[k]], 3);
    }
    const gboolean has_field = panel == SX_PANEL_PLANE && view.axes[1] >= 0 && !sx_view_is_lagged(&view) &&
                               !sx_document_has_helper_plane(document);
    add_item(section, _("_Add Text, a Line or a Region…"), "picture.add",
             g_variant_new("(ssssb)", across, sx_number_exact(values[0]).text, up, sx_number_exact(values[1]).text,
                           has_field));
}

static SxLayers layers_on_offer(const SxDocument *document, SxPanels panel)
{
    const bool is_plane = panel == SX_PANEL_PLANE, is_time = panel == SX_PANEL_TIME,
               has_several = document->seeds->len > 1;
    const SxView view = sx_document_view(document, 1, 1);
    const struct {
        SxLayers layer;
        bool applies;
    } offers[] = {
        {SX_LAYER_ANNOTATIONS, document->annotations->len > 0},
        {SX_LAYER_NULLCLINE_ARROWS, is_plane && view.dimension > 1 && (document->layers & SX_LAYER_NULLCLINES) &&
                                        !sx_view_is_lagged(&view) && !sx_document_has_helper_plane(document) &&
                                        sx_kind_can(document->system->kind, SX_ABILITY_CONTINUOUS)},
        {SX_LAYER_COLOURS, (is_plane || panel == SX_PANEL_SPACE || (is_time && view.dimension == 1)) &&
                               !(document->layers & SX_LAYER_ALL_SERIES) &&
                               (has_several || (document->layers & SX_LAYER_COLOURS))},
        {SX_LAYER_ALL_SERIES,
         is_time && ((has_several && view.dimension > 1) || (document->layers & SX_LAYER_ALL_SERIES))},
        {SX_LAYER_MEANS, is_time},
        {SX_LAYER_DATES, (is_plane || is_time) && document->data},
        {SX_LAYER_EQUAL_SCALES,
         is_plane && !view.polar && view.axes[1] >= 0 &&
             view.window.of[view.axes[0]].logarithmic == view.window.of[view.axes[1]].logarithmic},
    };
    SxLayers layers = 0;
    for (size_t k = 0; k < G_N_ELEMENTS(offers); k++)
        layers |= offers[k].applies ? offers[k].layer : 0;
    return layers;
}

static void add_layers(GMenu *section, GActionMap *actions, SxCanvas *canvas)
{
    const SxDocument *document = sx_session_document(sx_canvas_session(canvas));
    const SxLayers offered = layers_on_offer(document, sx_canvas_panel(canvas));
    for (int i = 0; i < SX_LAYER_COUNT; i++) {
        if (!(offered >> i & 1))
            continue;
        const GActionEntry entry = {sx_layer_name(i), NULL, NULL, document->layers >> i & 1 ? "true" : "false",
                                    layer_cb};
        g_autofree char *action = g_strconcat("picture.", sx_layer_name(i), NULL);
        g_action_map_add_action_entries(actions, &entry, 1, canvas);
        g_menu_append(section, sx_layer_title(i), action);
    }
}

static void add_figures(GMenu *menu, const SxModel *model)
{
    enum { MOST_LISTED = 12, LONGEST_NAME = 50 };
    GMenu *section = model->figures->len ? add_section(menu, _("Figures of this model")) : NULL;
    for (guint k = 0; k < MIN(model->figures->len, MOST_LISTED); k++) {
        const char *name = g_array_index(model->figures, SxFigureLines, k).name;
        g_autofree char *cut = g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), LONGEST_NAME));
        g_autoptr(GString) title = g_string_new(cut);
        g_string_replace(title, "_", "__", 0);
        add_item(section, title->str, "picture.show-figure", g_variant_new_uint32(k));
    }
}

void sx_context_menu_open(SxCanvas *canvas, SxPoint2 point)
{
    static const GActionEntry entries[] = {{"edit", edit_cb, "s"},         {"remove", remove_cb, "s"},
                                           {"put-back", put_back_cb, "s"}, {"name", name_cb, "(us)"},
                                           {"add", add_cb, "(ssssb)"},     {"show-figure", show_figure_cb, "u"}};
    const SxPicture *picture = sx_canvas_picture(canvas);
    if (!picture)
        return;
    const SxPoint2 at = isnan(point.u) ? (SxPoint2){picture->width / 2, picture->height / 2} : point;
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    g_action_map_add_action_entries(G_ACTION_MAP(actions), entries, G_N_ELEMENTS(entries), canvas);
    g_autoptr(GMenu) menu = g_menu_new();
    GMenu *first = add_section(menu, NULL);
    const SxPlacedLabel *label = sx_label_at(canvas, point);
    if (label) {
        add_label_items(first, label->annotation);
    } else {
        add_naming(first, canvas, point);
        add_drawing(first, canvas, at);
        add_layers(add_section(menu, NULL), G_ACTION_MAP(actions), canvas);
        add_figures(menu, picture->scene->document->system->model);
    }
    gtk_widget_insert_action_group(GTK_WIDGET(canvas), "picture", G_ACTION_GROUP(actions));
    if (g_menu_model_get_n_items(G_MENU_MODEL(first)) > 0)
        sx_canvas_open_menu(canvas, G_MENU_MODEL(menu), at);
}
