#include "formats/embedded-scene.h"

#include "base/encoding.h"
#include "base/limits.h"

#include <gio/gio.h>
#include <string.h>

#define PNG_SIGNATURE "\x89PNG\r\n\x1a\n"

static bool begins_with(const char *bytes, size_t length, const char *start)
{
    return length >= strlen(start) && memcmp(bytes, start, strlen(start)) == 0;
}

bool sx_embedded_is_figure(const char *bytes, size_t length)
{
    return begins_with(bytes, length, PNG_SIGNATURE) || begins_with(bytes, length, "<?xml") ||
           begins_with(bytes, length, "<svg") || begins_with(bytes, length, "%PDF-");
}

/* NULL if it is damaged, or too large. */
static GBytes *decompress(const char *bytes, size_t length)
{
    g_autoptr(GZlibDecompressor) zlib = g_zlib_decompressor_new(G_ZLIB_COMPRESSOR_FORMAT_ZLIB);
    g_autofree char *text = g_malloc(SX_MAX_FILE_BYTES + 1);
    gsize read = 0, written = 0;
    const GConverterResult result = g_converter_convert(G_CONVERTER(zlib), bytes, length, text, SX_MAX_FILE_BYTES + 1,
                                                        G_CONVERTER_INPUT_AT_END, &read, &written, NULL);
    return result == G_CONVERTER_FINISHED ? g_bytes_new(text, written) : NULL;
}

/* What follows the keyword in any of PNG's chunks of text, since other programs rewrite one as another. */
static GBytes *read_text_chunk(char type, const char *at, const char *end)
{
    const bool is_compressed = type == 'z' || (type == 'i' && at < end && *at);
    const ptrdiff_t flags = type == 'i' ? 2 : type == 'z';
    at = end - at >= flags ? at + flags : NULL;
    for (int name = 0; at && type == 'i' && name < 2; name++) { /* of the language, and of the keyword in it */
        at = memchr(at, '\0', (size_t)(end - at));
        at = at ? at + 1 : NULL;
    }
    if (!at)
        return NULL;
    return is_compressed ? decompress(at, (size_t)(end - at)) : g_bytes_new(at, (size_t)(end - at));
}

static GBytes *find_in_png(const char *bytes, size_t length)
{
    for (size_t at = strlen(PNG_SIGNATURE); at + 12 <= length;) {
        guint32 size = 0;
        memcpy(&size, bytes + at, sizeof size);
        size = GUINT32_FROM_BE(size);
        if (size > length - at - 12)
            return NULL;
        const char *type = bytes + at + 4, *data = type + 4;
        const bool is_text =
            memcmp(type, "iTXt", 4) == 0 || memcmp(type, "zTXt", 4) == 0 || memcmp(type, "tEXt", 4) == 0;
        if (is_text && size >= sizeof SX_EMBEDDED_KEYWORD &&
            memcmp(data, SX_EMBEDDED_KEYWORD, sizeof SX_EMBEDDED_KEYWORD) == 0)
            return read_text_chunk(*type, data + sizeof SX_EMBEDDED_KEYWORD, data + size);
        at += (size_t)size + 12;
    }
    return NULL;
}

static GBytes *find_in_svg(const char *bytes, size_t length)
{
    const char *mark = memmem(bytes, length, SX_EMBEDDED_MARK, strlen(SX_EMBEDDED_MARK));
    const char *end = mark ? memchr(mark, '<', length - (size_t)(mark - bytes)) : NULL;
    if (!end)
        return NULL;
    g_autofree char *encoded =
        g_strndup(mark + strlen(SX_EMBEDDED_MARK), (size_t)(end - mark) - strlen(SX_EMBEDDED_MARK));
    gsize size = 0;
    guchar *decoded = g_base64_decode(encoded, &size);
    return g_bytes_new_take(decoded, size);
}

char *sx_embedded_scene(const char *bytes, size_t length, GError **error)
{
    g_autoptr(GBytes) scene = (begins_with(bytes, length, PNG_SIGNATURE) ? find_in_png : find_in_svg)(bytes, length);
    if (scene && g_bytes_get_size(scene) > 0 && g_bytes_get_size(scene) <= SX_MAX_FILE_BYTES)
        return sx_text_decode(g_bytes_get_data(scene, NULL), g_bytes_get_size(scene), error);
    sx_fail(error, _("this picture holds no scene; only a PNG or SVG that Separatrix exported does"));
    return NULL;
}
