/* What the picture on the screen did not search, finish or name. */
#include "app/sidebar/sections.h"
#include "portrait/wording.h"

static SxDoubts doubts_of_view(SxSession *session)
{
    const SxOverviewKind kind = sx_panel_overview(sx_session_document(session)->view);
    const SxOverviewSet *overviews = sx_session_overviews(session);
    const SxOverview *overview = overviews && kind != SX_OVERVIEW_NONE ? overviews->by_kind[kind] : NULL;
    if (!overview || overview->document->system != sx_session_document(session)->system)
        return 0;
    if (overview->diagram)
        return overview->diagram->doubts;
    return overview->map ? overview->map->doubts : 0;
}

static void computed_cb(GtkWidget *section, SxSession *session)
{
    const SxPortrait *portrait = sx_session_portrait(session);
    const SxDoubts doubts =
        doubts_of_view(session) | (portrait ? portrait->doubts & ~(SxDoubts)SX_DOUBTS_IN_COMPLETENESS : 0);
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < SX_DOUBT_COUNT; i++)
        if (doubts >> i & 1)
            g_string_append_printf(text, "%s%s", text->len ? "\n" : "", sx_doubt_sentence(i));
    GtkWidget *check = gtk_widget_get_last_child(section);
    const bool is_thorough = sx_session_document(session)->layers & SX_LAYER_THOROUGH;
    sx_label_set_text(gtk_widget_get_prev_sibling(check), text->str);
    gtk_check_button_set_active(GTK_CHECK_BUTTON(check), is_thorough);
    gtk_widget_set_visible(check, is_thorough || (doubts & (SX_DOUBT_COARSE_BASINS | SX_DOUBT_OUT_OF_BUDGET)));
    gtk_widget_set_visible(section, doubts != 0 || is_thorough);
}

static void toggled_cb(GtkCheckButton *check, SxSession *session)
{
    sx_document_switch_layers(sx_session_edit(session), SX_LAYER_THOROUGH, gtk_check_button_get_active(check));
}

GtkWidget *sx_doubts_section_new(SxSession *session)
{
    GtkWidget *section = sx_section_new(_("Doubts"), NULL);
    gtk_box_append(GTK_BOX(section), sx_label_new("", "caption"));
    gtk_widget_set_name(gtk_widget_get_last_child(section), "doubts");
    GtkWidget *check =
        g_object_new(GTK_TYPE_CHECK_BUTTON, "label", sx_layer_title(g_bit_nth_lsf(SX_LAYER_THOROUGH, -1)), "name",
                     "layer-thorough", NULL);
    g_signal_connect_object(check, "toggled", G_CALLBACK(toggled_cb), session, 0);
    gtk_box_append(GTK_BOX(section), check);
    sx_widget_follow(section, session, "report", G_CALLBACK(computed_cb), section);
    sx_widget_follow(section, session, "found", G_CALLBACK(computed_cb), section);
    return section;
}
