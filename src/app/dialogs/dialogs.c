#include "app/dialogs/dialogs.h"

#include <glib/gi18n.h>

GtkWidget *sx_show_error(GtkWidget *parent, const char *heading, const char *message)
{
    GtkWidget *alert = sx_alert_new(heading, message, NULL);
    sx_alert_add_button(alert, "close", _("_Close"), SX_BUTTON_DEFAULT | SX_BUTTON_CLOSING);
    sx_alert_present(alert, parent);
    return alert;
}

GtkWidget *sx_ask(GtkWidget *parent, const char *heading, const char *body, const char *cancel, const char *discard,
                  const char *accept)
{
    GtkWidget *alert = sx_alert_new(heading, body, NULL);
    sx_alert_add_button(alert, "cancel", cancel, accept ? SX_BUTTON_CLOSING : SX_BUTTON_CLOSING | SX_BUTTON_DEFAULT);
    sx_alert_add_button(alert, "discard", discard, SX_BUTTON_DESTRUCTIVE);
    if (accept)
        sx_alert_add_button(alert, "accept", accept, SX_BUTTON_SUGGESTED | SX_BUTTON_DEFAULT);
    sx_alert_present(alert, parent);
    return alert;
}
