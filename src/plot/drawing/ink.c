#include "plot/drawing/ink.h"

typedef struct {
    SxInkNoted *noted;
    void *data;
} Watcher;

static const cairo_user_data_key_t watcher_key, rehearsal_key;

void sx_ink_watch(cairo_t *cr, SxInkNoted *noted, void *data)
{
    Watcher *watcher = noted ? g_memdup2(&(Watcher){noted, data}, sizeof *watcher) : NULL;
    if (cairo_set_user_data(cr, &watcher_key, watcher, g_free) != CAIRO_STATUS_SUCCESS)
        g_free(watcher);
}

cairo_t *sx_rehearsal_new(void)
{
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
    cairo_t *cr = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_set_user_data(cr, &rehearsal_key, cr, NULL);
    return cr;
}

bool sx_ink_note(cairo_t *cr, const SxPoint2 *points, guint count, double radius)
{
    const Watcher *watcher = cairo_get_user_data(cr, &watcher_key);
    if (watcher)
        watcher->noted(watcher->data, points, count, radius);
    return !cairo_get_user_data(cr, &rehearsal_key);
}
