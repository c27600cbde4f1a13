#include "plot/figures/frames.h"

#include "base/files.h"
#include "base/number.h"
#include "document/changes.h"
#include "plot/drawing/text.h"
#include "plot/figures/gif.h"

/* In hundredths of a second. The last frame stays longer, so that the loop can be told from the motion. */
enum { DELAY = 8, LAST_DELAY = 100, VALUE_DIGITS = 3 };
#define FOOTING 24.0

typedef struct {
    const SxFigure *figure;
    SxDocument *document;
    SxAnimation animation;
    int threads;
    SxCancel cancel;
    SxScene *last; /* that was computed: in a travel, the whole one */
    SxRange time;  /* that it spans */
} Film;

char *sx_frame_path(const char *path, int number)
{
    const char *dot = strrchr(path, '.');
    return g_strdup_printf("%.*s-%04d%s", (int)(dot - path), path, number, dot);
}

bool sx_animation_check(SxAnimation self, const SxFigure *figure, const SxDocument *document, SxFormat format,
                        GError **error)
{
    if (format == SX_FORMAT_GIF &&
        (self.frames > SX_MAX_GIF_FRAMES || fmax(figure->width, figure->height) * figure->scale > SX_MAX_GIF_SIDE))
        return sx_fail(error, _("a GIF can have at most %d frames, and %d pixels on a side"), SX_MAX_GIF_FRAMES,
                       SX_MAX_GIF_SIDE);
    if (!self.travels)
        return document->sweeps[0].parameter >= 0 || sx_fail(error, "%s", _("The model has no parameter to vary."));
    return (document->seeds->len > 0 && (figure->panels & (SX_PANEL_PLANE | SX_PANEL_SPACE | SX_PANEL_TIME))) ||
           sx_fail(error, _("only an orbit can travel, in the plane, in space or in the time series"));
}

/* The parameter's, or the time. */
static double value_of(const Film *self, int frame)
{
    const double share = (double)frame / MAX(self->animation.frames - 1, 1);
    if (!self->animation.travels)
        return sx_number_round(sx_range_at(self->document->sweeps[0].range, share), 12);
    const double time = sx_range_at(self->time, share);
    return self->document->system->model->is_map ? round(time) : time;
}

/* NULL on an error, or if it was cancelled. */
static SxScene *next_scene(Film *self, int frame, GError **error)
{
    sx_cancel_report(self->cancel, (double)frame / self->animation.frames);
    const bool travels = self->animation.travels;
    if (!travels &&
        !sx_document_set_parameter(self->document, self->document->sweeps[0].parameter, value_of(self, frame), error))
        return NULL;
    if (!travels || !self->last) {
        SxScene *scene = sx_figure_compute(self->figure, self->document, self->threads, self->cancel, self->last);
        sx_shared_unref(self->last);
        self->last = scene;
        if (!sx_cancel_is_requested(self->cancel))
            self->time = sx_orbit_layers_time(scene->portrait->orbit_layers);
    }
    if (sx_cancel_is_requested(self->cancel))
        return NULL;
    return travels ? sx_scene_until(self->last, value_of(self, frame)) : sx_shared_ref(self->last);
}

/* With the digits that tell one frame from the next. */
static void draw_value(const Film *self, cairo_t *cr, int frame, double left)
{
    const SxModel *model = self->document->system->model;
    const double value = value_of(self, frame), step = fabs(value_of(self, frame > 0 ? frame - 1 : 1) - value);
    g_autofree char *name = sx_name_markup(
        self->animation.travels ? model->scope->time : model->parameters[self->document->sweeps[0].parameter].name);
    g_autofree char *text =
        g_strconcat(name, " = ",
                    sx_number_pretty(value, MAX(VALUE_DIGITS, sx_number_known_digits(value, step / 2, 12))).text, NULL);
    sx_use_colour(cr, sx_style_of(self->figure->style)->ink, 1);
    sx_text_draw(cr, text, SX_LABEL_SIZE + 2, left, self->figure->height + 0.6 * FOOTING, 0);
}

static GBytes *draw_gif(const Film *self, SxPlate *plate, const GPtrArray *scenes)
{
    const SxFigure *figure = self->figure;
    const int width = (int)lround(figure->width * figure->scale),
              height = (int)lround((figure->height + FOOTING) * figure->scale);
    SxGif *gif = sx_gif_new(width, height);
    for (guint k = 0; k < scenes->len && !sx_cancel_is_requested(self->cancel); k++) {
        cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
        cairo_t *cr = cairo_create(image);
        cairo_scale(cr, figure->scale, figure->scale);
        sx_figure_draw_on(figure, plate, cr, scenes->pdata[k]);
        draw_value(self, cr, (int)k, 0.5 * figure->width - 20);
        cairo_destroy(cr);
        sx_gif_add(gif, image, k + 1 < scenes->len ? DELAY : LAST_DELAY);
        cairo_surface_destroy(image);
    }
    return sx_gif_finish(gif);
}

/* A time axis that suited each frame would jump about, so all take the one that suits the scene as it is. */
static void hold_duration(Film *self)
{
    if (self->animation.travels || self->document->duration > 0 || !(self->figure->panels & SX_PANEL_TIME))
        return;
    SxFigure series = *self->figure;
    series.panels = SX_PANEL_TIME;
    series.compared[0] = '\0';
    g_autoptr(SxScene) scene = sx_figure_compute(&series, self->document, self->threads, self->cancel, NULL);
    if (!sx_cancel_is_requested(self->cancel))
        sx_document_set_duration(
            self->document, sx_orbit_layers_time(scene->portrait->orbit_layers).high - self->document->time_from, NULL);
}

static bool write_gif(Film *self, const char *path, GError **error)
{
    g_autoptr(GPtrArray) scenes = g_ptr_array_new_with_free_func((GDestroyNotify)sx_shared_unref);
    hold_duration(self);
    g_autoptr(SxPlate) plate = NULL;
    for (int k = 0; k < self->animation.frames; k++) {
        SxScene *scene = next_scene(self, k, error);
        if (!scene)
            return sx_cancel_is_requested(self->cancel);
        g_ptr_array_add(scenes, scene);
        plate = plate ? plate : sx_figure_plate(self->figure, self->document, sx_scene_count(scene));
        if (!self->animation.travels || k + 1 == self->animation.frames)
            sx_plate_fit(plate, scene);
    }
    g_autoptr(GBytes) bytes = draw_gif(self, plate, scenes);
    if (sx_cancel_is_requested(self->cancel))
        return true;
    return bytes ? sx_file_write(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error)
                 : sx_fail(error, _("the figure could not be drawn: %s"), "GIF");
}

/* The frames of a travel have the scales of the whole. */
static bool write_numbered(Film *self, const char *path, GError **error)
{
    g_autoptr(SxPlate) plate = NULL;
    for (int k = 0; k < self->animation.frames; k++) {
        g_autoptr(SxScene) scene = next_scene(self, k, error);
        if (!scene)
            return sx_cancel_is_requested(self->cancel);
        if (self->animation.travels && !plate) {
            plate = sx_figure_plate(self->figure, self->document, sx_scene_count(scene));
            sx_plate_fit(plate, self->last);
        }
        g_autofree char *numbered = sx_frame_path(path, k + 1);
        if (!sx_export_to_file(self->figure, plate, scene, numbered, error))
            return false;
    }
    return true;
}

bool sx_export_frames(const SxFigure *figure, const SxDocument *document, SxAnimation animation, const char *path,
                      int threads, SxCancel cancel, GError **error)
{
    SxFormat format = SX_FORMAT_PNG;
    if (!sx_format_of_path(path, &format, error) || !sx_animation_check(animation, figure, document, format, error))
        return false;
    SxFigure shown = *figure;
    if (format == SX_FORMAT_GIF && shown.style == SX_STYLE_TRANSPARENT)
        shown.style = SX_STYLE_LIGHT;
    g_autoptr(SxDocument) own = sx_document_copy(document);
    if (animation.travels)
        sx_document_let_travel(own);
    Film film = {&shown, own, animation, threads, cancel};
    const bool good = (format == SX_FORMAT_GIF ? write_gif : write_numbered)(&film, path, error);
    sx_shared_unref(film.last);
    return good;
}
