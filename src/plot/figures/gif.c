#include "plot/figures/gif.h"

#include "plot/figures/palette.h"

#include <gif_lib.h>
#include <stdbool.h>

enum { DEPTH = 8, UNCHANGED = SX_PALETTE_SIZE, COLOUR_MASK = 0xffffff };

struct SxGif {
    GifFileType *file;
    GByteArray *bytes;
    int width, height;
    guint32 *last; /* the colours of the frame before, or NULL */
    bool good;
};

static int collect(GifFileType *file, const GifByteType *data, int length)
{
    g_byte_array_append(file->UserData, data, (guint)length);
    return length;
}

static bool put_loop(GifFileType *file)
{
    static const char application[] = "NETSCAPE2.0";
    static const GifByteType for_ever[] = {1, 0, 0};
    return EGifPutExtensionLeader(file, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(file, sizeof application - 1, application) &&
           EGifPutExtensionBlock(file, sizeof for_ever, for_ever) && EGifPutExtensionTrailer(file);
}

SxGif *sx_gif_new(int width, int height)
{
    SxGif *self = g_new(SxGif, 1);
    *self = (SxGif){.bytes = g_byte_array_new(), .width = width, .height = height};
    self->file = EGifOpen(self->bytes, collect, &(int){0});
    if (self->file)
        EGifSetGifVersion(self->file, true);
    self->good = self->file && EGifPutScreenDesc(self->file, width, height, DEPTH, 0, NULL) && put_loop(self->file);
    return self;
}

static bool begin_frame(const SxGif *self, const guint32 *colours, int delay)
{
    GifColorType table[1 << DEPTH] = {{0}};
    for (int k = 0; k < SX_PALETTE_SIZE; k++)
        table[k] =
            (GifColorType){(GifByteType)(colours[k] >> 16), (GifByteType)(colours[k] >> 8), (GifByteType)colours[k]};
    const GraphicsControlBlock control = {DISPOSE_DO_NOT, false, delay, UNCHANGED};
    GifByteType extension[4];
    return EGifPutExtension(self->file, GRAPHICS_EXT_FUNC_CODE, (int)EGifGCBToExtension(&control, extension),
                            extension) &&
           EGifPutImageDesc(self->file, 0, 0, self->width, self->height, false,
                            &(ColorMapObject){1 << DEPTH, DEPTH, false, table});
}

void sx_gif_add(SxGif *self, cairo_surface_t *image, int delay)
{
    cairo_surface_flush(image);
    self->good &= cairo_surface_status(image) == CAIRO_STATUS_SUCCESS;
    if (!self->good)
        return;
    const size_t width = (size_t)self->width, count = width * (size_t)self->height;
    const guint32 *pixels = (const guint32 *)(gconstpointer)cairo_image_surface_get_data(image);
    g_autoptr(SxPalette) palette = sx_palette_new();
    for (size_t k = 0; k < count; k++)
        if (!self->last || ((self->last[k] ^ pixels[k]) & COLOUR_MASK))
            sx_palette_count(palette, pixels[k] & COLOUR_MASK);
    self->good = begin_frame(self, sx_palette_choose(palette), delay);
    g_autofree GifPixelType *row = g_new(GifPixelType, width);
    for (size_t first = 0; first < count && self->good; first += width) {
        for (size_t k = first; k < first + width; k++)
            row[k - first] = !self->last || ((self->last[k] ^ pixels[k]) & COLOUR_MASK)
                                 ? sx_palette_index(palette, pixels[k] & COLOUR_MASK)
                                 : UNCHANGED;
        self->good = EGifPutLine(self->file, row, self->width);
    }
    g_free(self->last);
    self->last = g_memdup2(pixels, count * sizeof *pixels);
}

GBytes *sx_gif_finish(SxGif *self)
{
    const bool good = self->file && EGifCloseFile(self->file, &(int){0}) && self->good;
    g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(self->bytes);
    g_free(self->last);
    g_free(self);
    return good ? g_steal_pointer(&bytes) : NULL;
}
