/*
 * A document as named pieces of text, each of which can be read back exactly. Files hold them as lines; saving,
 * comparing and carrying a scene over to an edited model all go through them.
 */
#pragma once

#include "document/document.h"

/* Strings in pairs: what an item is about, and its text. */
typedef GPtrArray SxPropertyItems;

typedef enum {
    SX_PROPERTY_AUTHORED = 1 << 0, /* an author may write it, and not only saving */
    SX_PROPERTY_PASSING = 1 << 1,  /* saved, but no change to be undone or asked about */
    SX_PROPERTY_VERBATIM = 1 << 2, /* a # in it begins no comment */
    SX_PROPERTY_ROWS = 1 << 3,     /* its text has many lines, each of which is a line of the file with the key */
    SX_PROPERTY_LIST = 1 << 4,     /* each item is a line of its own, in which a # between quotes begins no comment */
} SxPropertyFlags;

typedef struct {
    const char *key;
    SxPropertyFlags flags;
    /* Takes one item's text, or several joined by commas. */
    bool (*read)(SxDocument *document, const char *text, GError **error);
    void (*write)(const SxDocument *document, SxPropertyItems *items);
} SxProperty;

/* In an order in which they can be applied, and ended by a key of NULL. */
extern const SxProperty sx_properties[];

SxPropertyItems *sx_property_items(const SxProperty *property, const SxDocument *document);
/* The items of a document that another has otherwise, or has not. */
SxPropertyItems *sx_property_differences(const SxProperty *property, const SxDocument *document,
                                         const SxDocument *other);
/* Their texts by their subjects. It borrows from the items. */
GHashTable *sx_property_items_index(const SxPropertyItems *items);
