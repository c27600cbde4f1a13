/* A number that tells contents apart: the first 64 bits of their SHA-256. */
#pragma once

#include <glib.h>

typedef guint64 SxDigest;

/* Of a file that is not there, or of one that is not known. No contents have it. */
#define SX_NO_DIGEST ((SxDigest)0)

SxDigest sx_digest(const void *data, size_t length);
