#include "app/sidebar/sections.h"

/* The later ones are in the context menu. */
enum { CHECKED_LAYERS = 16 };
G_STATIC_ASSERT(SX_LAYER_ANNOTATIONS == 1 << CHECKED_LAYERS);

typedef struct {
    SxSession *session;
    GtkWidget *checks[CHECKED_LAYERS], *formula, *problem;
} Layers;

static void toggled_cb(Layers *self, GtkCheckButton *check)
{
    for (int i = 0; i < CHECKED_LAYERS; i++)
        if (self->checks[i] == GTK_WIDGET(check))
            sx_document_switch_layers(sx_session_edit(self->session), 1U << i, gtk_check_button_get_active(check));
}

static void formula_cb(Layers *self)
{
    g_autoptr(GError) error = NULL;
    if (!sx_document_set_level(sx_session_edit(self->session), gtk_editable_get_text(GTK_EDITABLE(self->formula)),
                               &error))
        sx_label_set_text(self->problem, sx_error_without_place(error));
}

static SxLayers layers_that_apply(const SxDocument *document)
{
    const SxKind *kind = document->system->kind;
    const bool is_forced = sx_kind_can(kind, SX_ABILITY_PERIOD_MAP | SX_ABILITY_CONTINUOUS);
    if (document->view & (SX_PANEL_SECTION | SX_PANEL_MAXIMA))
        return 0;
    if (document->view == SX_PANEL_TIME &&
        (document->system->dimension > 1 || !sx_kind_can(kind, SX_ABILITY_CONTINUOUS)))
        return 0;
    if (document->view == SX_PANEL_TIME)
        return SX_LAYER_FIELD | (sx_kind_can(kind, SX_ABILITY_EQUILIBRIA) ? SX_LAYER_EQUILIBRIA : 0) |
               (is_forced ? SX_LAYER_CYCLES | SX_LAYER_BASINS : 0);
    const struct {
        SxLayers layers;
        bool apply;
    } groups[] = {
        {SX_LAYER_SURFACES, document->axes[2] >= 0 && !document->quantities},
        {~(SxLayers)(SX_LAYER_ORBITS | SX_LAYER_CYCLES | SX_LAYER_EQUILIBRIA | SX_LAYER_LEGEND),
         !sx_document_has_helper_plane(document)},
        {SX_LAYER_SECTION, is_forced && document->system->dimension > 1},
        {SX_LAYER_POLAR, sx_document_can_be_polar(document)},
        {SX_LAYER_FIELD | SX_LAYER_STREAMLINES, sx_kind_can(kind, SX_ABILITY_CONTINUOUS)},
        {SX_LAYER_EQUILIBRIA | SX_LAYER_EIGENVECTORS, sx_kind_can(kind, SX_ABILITY_EQUILIBRIA)},
        {SX_LAYER_BASINS | SX_LAYER_CYCLES | SX_LAYER_SEPARATRICES, sx_kind_can(kind, SX_ABILITY_CYCLES)},
        {SX_LAYER_CONVERGENCE, sx_kind_can(kind, SX_ABILITY_LANES) && !sx_kind_can(kind, SX_ABILITY_PERIOD_MAP)},
        {SX_LAYER_NULLCLINES | SX_LAYER_SIGNS | SX_LAYER_SEPARATRICES | SX_LAYER_EIGENVECTORS | SX_LAYER_LEVELS,
         document->system->dimension > 1 || sx_kind_can(kind, SX_ABILITY_CONTINUOUS)},
    };
    SxLayers layers = (1U << CHECKED_LAYERS) - 1;
    for (size_t k = 0; k < G_N_ELEMENTS(groups); k++)
        layers &= groups[k].apply ? layers : ~groups[k].layers;
    return layers;
}

static void arrange(const Layers *self, SxLayers shown)
{
    GtkWidget *grid = gtk_widget_get_parent(self->checks[0]);
    GtkLayoutManager *layout = gtk_widget_get_layout_manager(grid);
    for (int i = 0, place = 0; i < CHECKED_LAYERS; i++) {
        gtk_widget_set_visible(self->checks[i], (gboolean)(shown >> i & 1));
        g_object_set(gtk_layout_manager_get_layout_child(layout, self->checks[i]), "column", place % 2, "row",
                     place / 2, NULL);
        place += (int)(shown >> i & 1);
    }
    gtk_widget_set_visible(gtk_widget_get_parent(grid), shown != 0);
}

static void changed_cb(Layers *self, SxChange change)
{
    const SxDocument *document = sx_session_document(self->session);
    if (!(change & (SX_CHANGE_LAYERS | SX_CHANGE_VIEW)))
        return;
    const SxLayers shown = layers_that_apply(document);
    arrange(self, shown);
    for (int i = 0; i < CHECKED_LAYERS; i++)
        gtk_check_button_set_active(GTK_CHECK_BUTTON(self->checks[i]), (gboolean)(document->layers >> i & 1));
    if (strcmp(gtk_editable_get_text(GTK_EDITABLE(self->formula)), document->level ? document->level : "") != 0)
        gtk_editable_set_text(GTK_EDITABLE(self->formula), document->level ? document->level : "");
    gtk_widget_set_visible(self->formula, document->layers & shown & SX_LAYER_LEVELS);
    sx_label_set_text(self->problem, "");
}

GtkWidget *sx_layers_section_new(SxSession *session)
{
    GtkWidget *section = sx_section_new(_("Layers"), NULL),
              *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 6, NULL);
    Layers *self = sx_widget_state(section, sizeof *self);
    self->session = session;
    for (int i = 0; i < CHECKED_LAYERS; i++) {
        GtkWidget *title = sx_label_new(sx_layer_title(i), "");
        gtk_label_set_wrap_mode(GTK_LABEL(title), PANGO_WRAP_WORD);
        g_autofree char *name = g_strconcat("layer-", sx_layer_name(i), NULL);
        self->checks[i] = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", title, "name", name, NULL);
        sx_widget_set_label(self->checks[i], sx_layer_title(i));
        gtk_grid_attach(GTK_GRID(grid), self->checks[i], i % 2, i / 2, 1, 1);
        g_signal_connect_swapped(self->checks[i], "toggled", G_CALLBACK(toggled_cb), self);
    }
    self->formula =
        g_object_new(GTK_TYPE_ENTRY, "name", "level", "placeholder-text", _("A formula, such as x^2 + y^2"), NULL);
    self->problem = sx_label_new("", "error caption");
    sx_widget_set_label(self->formula, _("Formula of the level curves"));
    g_signal_connect_swapped(self->formula, "activate", G_CALLBACK(formula_cb), self);
    gtk_widget_add_css_class(grid, "layers");
    gtk_box_append(GTK_BOX(section), grid);
    gtk_box_append(GTK_BOX(section), self->formula);
    gtk_box_append(GTK_BOX(section), self->problem);
    sx_widget_follow(section, session, "changed", G_CALLBACK(changed_cb), self);
    return section;
}
