/* Each next colour is the one that the others serve worst, by its squared distance from them times its count. */
#include "plot/figures/palette.h"

typedef struct {
    guint32 colour;
    guint count;
    int distance; /* from the nearest that has been chosen */
    guint8 nearest;
} Entry;

struct SxPalette {
    GHashTable *places; /* from a colour to its place among the entries, counted from 1 */
    GArray *entries;
    guint last; /* the place that was looked up last, since neighbours are mostly alike */
    guint32 chosen[SX_PALETTE_SIZE];
};

SxPalette *sx_palette_new(void)
{
    SxPalette *self = g_new(SxPalette, 1);
    *self = (SxPalette){g_hash_table_new(NULL, NULL), g_array_new(FALSE, FALSE, sizeof(Entry))};
    return self;
}

void sx_palette_free(SxPalette *self)
{
    g_hash_table_unref(self->places);
    g_array_unref(self->entries);
    g_free(self);
}

static Entry *entry_of(SxPalette *self, guint32 colour)
{
    if (self->last == 0 || g_array_index(self->entries, Entry, self->last - 1).colour != colour)
        self->last = GPOINTER_TO_UINT(g_hash_table_lookup(self->places, GUINT_TO_POINTER(colour)));
    if (self->last == 0) {
        self->last = g_array_append_vals(self->entries, &(Entry){colour, 0, G_MAXINT}, 1)->len;
        g_hash_table_insert(self->places, GUINT_TO_POINTER(colour), GUINT_TO_POINTER(self->last));
    }
    return &g_array_index(self->entries, Entry, self->last - 1);
}

void sx_palette_count(SxPalette *self, guint32 colour)
{
    entry_of(self, colour)->count++;
}

static int squared_distance(guint32 a, guint32 b)
{
    int sum = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        const int difference = (int)(a >> shift & 0xff) - (int)(b >> shift & 0xff);
        sum += difference * difference;
    }
    return sum;
}

const guint32 *sx_palette_choose(SxPalette *self)
{
    for (int index = 0; index < SX_PALETTE_SIZE; index++) {
        double worst = 0;
        for (guint k = 0; k < self->entries->len; k++) {
            const Entry *entry = &g_array_index(self->entries, Entry, k);
            const double harm = (double)entry->distance * entry->count;
            if (harm > worst) {
                worst = harm;
                self->chosen[index] = entry->colour;
            }
        }
        for (guint k = 0; k < self->entries->len && worst > 0; k++) {
            Entry *entry = &g_array_index(self->entries, Entry, k);
            const int distance = squared_distance(entry->colour, self->chosen[index]);
            if (distance < entry->distance)
                *entry = (Entry){entry->colour, entry->count, distance, (guint8)index};
        }
    }
    return self->chosen;
}

guint8 sx_palette_index(SxPalette *self, guint32 colour)
{
    return entry_of(self, colour)->nearest;
}
