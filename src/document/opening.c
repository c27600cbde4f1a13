#include "document/opening.h"

#include "base/encoding.h"
#include "base/files.h"
#include "document/library.h"
#include "document/storage.h"
#include "document/xppaut-export.h"
#include "formats/embedded-scene.h"
#include "formats/xppaut/reader.h"

static bool is_ode(const char *path)
{
    const char *extension = strrchr(path, '.');
    return extension && g_ascii_strcasecmp(extension, ".ode") == 0;
}

SxDocument *sx_document_read_ode(const char *text, const char *name, GError **error)
{
    g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(int));
    g_autofree char *translation = sx_ode_translate(text, lines, error);
    g_autoptr(GError) cause = NULL;
    SxDocument *document = translation ? sx_document_read(translation, name, &cause) : NULL;
    if (document)
        return document;
    if (cause) {
        /* The user has yet to see the translation, so its lines would mean nothing. */
        const char *message = cause->message + (g_str_has_prefix(cause->message, name) ? strlen(name) : 0);
        const GError unnamed = {cause->domain, cause->code, (char *)message};
        const guint index = (guint)sx_error_place(&unnamed).line - 1;
        sx_fail_at(error, (SxPlace){index < lines->len ? g_array_index(lines, int, index) : 1, 1}, "%s",
                   sx_error_without_place(&unnamed));
    }
    g_prefix_error(error, "%s:", name);
    return NULL;
}

static SxDocument *open_file(const char *path, SxOrigin *origin, GError **error)
{
    g_autofree char *name = g_filename_display_name(path), *lower = g_ascii_strdown(name, -1);
    const bool picture = g_str_has_suffix(lower, ".png") || g_str_has_suffix(lower, ".svg");
    g_autoptr(GBytes) bytes = sx_file_read(path, picture ? SX_MAX_FIGURE_BYTES : SX_MAX_FILE_BYTES, error);
    if (!bytes)
        return NULL;
    const size_t length = g_bytes_get_size(bytes);
    const char *data = length ? g_bytes_get_data(bytes, NULL) : "";
    *origin = picture || sx_embedded_is_figure(data, length) ? SX_ORIGIN_IMPORTED : SX_ORIGIN_DOCUMENT;
    g_autofree char *text = (*origin == SX_ORIGIN_IMPORTED ? sx_embedded_scene : sx_text_decode)(data, length, error);
    if (text && *origin == SX_ORIGIN_DOCUMENT && is_ode(path)) {
        *origin = SX_ORIGIN_IMPORTED;
        return sx_document_read_ode(text, name, error);
    }
    if (text)
        return sx_document_read(text, name, error);
    g_prefix_error(error, error && sx_error_place(*error).line ? "%s:" : "%s: ", name);
    return NULL;
}

SxDocument *sx_document_open_built_in(const char *name, GError **error)
{
    g_autofree char *text = sx_library_text(name, true, error);
    return text ? sx_document_read(text, name, error) : NULL;
}

SxDocument *sx_document_open(const char *file_or_name, SxOrigin *origin, GError **error)
{
    SxOrigin unwanted = SX_ORIGIN_BUILT_IN;
    origin = origin ? origin : &unwanted;
    *origin = SX_ORIGIN_BUILT_IN;
    if (strchr(file_or_name, G_DIR_SEPARATOR) ||
        (g_file_test(file_or_name, G_FILE_TEST_EXISTS) && !g_file_test(file_or_name, G_FILE_TEST_IS_DIR)))
        return open_file(file_or_name, origin, error);
    return sx_document_open_built_in(file_or_name, error);
}

SxDigest sx_document_file_digest(const char *path)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return SX_NO_DIGEST;
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = sx_file_read(path, SX_MAX_FILE_BYTES, &error);
    return bytes ? sx_digest(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes))
                 : sx_digest(error->message, strlen(error->message));
}

bool sx_document_save(const SxDocument *self, const char *path, GError **error)
{
    g_autofree char *text = (is_ode(path) ? sx_document_write_ode : sx_document_write)(self, error);
    return text && sx_file_write(path, text, strlen(text), error);
}

bool sx_check_not_source(const char *path, const char *source, GError **error)
{
    g_autofree char *target = realpath(path, NULL), *origin = source ? realpath(source, NULL) : NULL;
    return !target || !is_ode(path) || g_strcmp0(target, origin) != 0 ||
           sx_fail(error, _("an XPPAUT file that was opened is never overwritten; choose another name"));
}
