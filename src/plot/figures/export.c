#include "plot/figures/export.h"

#include "base/files.h"
#include "document/storage.h"
#include "formats/embedded-scene.h"
#include "plot/figures/png.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>

#define POINTS_PER_UNIT (72 / SX_UNITS_PER_INCH)

const char *sx_format_extension(SxFormat format)
{
    static const char *const extensions[] = {"png", "svg", "pdf", "gif"};
    return extensions[format];
}

bool sx_format_of_path(const char *path, SxFormat *format, GError **error)
{
    const char *dot = strrchr(path, '.');
    for (*format = 0; dot && *format < SX_FORMAT_COUNT; ++*format)
        if (g_ascii_strcasecmp(dot + 1, sx_format_extension(*format)) == 0)
            return true;
    g_autofree char *name = g_filename_display_name(path);
    return sx_fail(error, _("%s: the name must end in .png, .svg, .pdf or .gif"), name);
}

static cairo_status_t collect(void *bytes, const unsigned char *data, unsigned length)
{
    g_byte_array_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *create_surface(const SxFigure *figure, SxFormat format, const char *title, GByteArray *bytes)
{
    if (format == SX_FORMAT_PNG)
        return cairo_image_surface_create(
            figure->style == SX_STYLE_TRANSPARENT ? CAIRO_FORMAT_ARGB32 : CAIRO_FORMAT_RGB24,
            (int)lround(figure->width * figure->scale), (int)lround(figure->height * figure->scale));
    if (format == SX_FORMAT_SVG) {
        cairo_surface_t *surface = cairo_svg_surface_create_for_stream(collect, bytes, figure->width, figure->height);
        cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
        return surface;
    }
    cairo_surface_t *surface = cairo_pdf_surface_create_for_stream(collect, bytes, figure->width * POINTS_PER_UNIT,
                                                                   figure->height * POINTS_PER_UNIT);
    cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, title);
    return surface;
}

/* Before the closing tag. Base64 survives editors, and leaves nothing of the user's text to be taken for markup. */
static void embed_in_svg(GByteArray *svg, const char *source)
{
    g_autofree char *encoded = g_base64_encode((const guchar *)source, strlen(source)),
                    *ending = g_strconcat("<metadata>" SX_EMBEDDED_MARK, encoded, "</metadata>\n</svg>\n", NULL);
    const char *end = g_strrstr_len((const char *)svg->data, svg->len, "</svg>");
    g_byte_array_set_size(svg, (guint)(end - (const char *)svg->data));
    g_byte_array_append(svg, (const guint8 *)ending, (guint)strlen(ending));
}

static bool embed_scene(GByteArray *bytes, SxFormat format, const SxFigure *figure, const SxScene *scene,
                        GError **error)
{
    g_autoptr(SxDocument) shown = sx_document_copy(scene->document);
    if (scene->portrait->basin_layers && !scene->compared)
        sx_portrait_note_choices(scene->portrait, shown);
    shown->figure = *figure;
    g_clear_pointer(&shown->draft, g_free);
    g_autofree char *source = sx_document_write(shown, error);
    if (source && format == SX_FORMAT_PNG)
        sx_png_add_text(bytes, SX_EMBEDDED_KEYWORD, source);
    else if (source)
        embed_in_svg(bytes, source);
    return source != NULL;
}

GBytes *sx_export(const SxFigure *figure, SxPlate *plate, const SxScene *scene, SxFormat format, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    cairo_surface_t *surface = create_surface(figure, format, scene->document->system->model->title, bytes);
    cairo_t *cr = cairo_create(surface);
    const double scale = format == SX_FORMAT_PNG ? figure->scale : format == SX_FORMAT_PDF ? POINTS_PER_UNIT : 1;
    cairo_scale(cr, scale, scale);
    if (plate)
        sx_figure_draw_on(figure, plate, cr, scene);
    else
        sx_figure_draw(figure, cr, scene);
    cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);
    if (status == CAIRO_STATUS_SUCCESS && format == SX_FORMAT_PNG)
        status = cairo_surface_write_to_png_stream(surface, collect, bytes);
    cairo_surface_finish(surface);
    status = status == CAIRO_STATUS_SUCCESS ? cairo_surface_status(surface) : status;
    cairo_surface_destroy(surface);
    if (status != CAIRO_STATUS_SUCCESS) {
        sx_fail(error, _("the figure could not be drawn: %s"), cairo_status_to_string(status));
        return NULL;
    }
    if (format == SX_FORMAT_PNG)
        sx_png_set_resolution(bytes, figure->scale * SX_UNITS_PER_INCH);
    if (format != SX_FORMAT_PDF && !embed_scene(bytes, format, figure, scene, error))
        return NULL;
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

bool sx_export_to_file(const SxFigure *figure, SxPlate *plate, const SxScene *scene, const char *path, GError **error)
{
    SxFormat format = SX_FORMAT_PNG;
    g_autoptr(GBytes) bytes =
        sx_format_of_path(path, &format, error) ? sx_export(figure, plate, scene, format, error) : NULL;
    return bytes && sx_file_write(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error);
}
