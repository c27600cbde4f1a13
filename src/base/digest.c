#include "base/digest.h"

SxDigest sx_digest(const void *data, size_t length)
{
    g_autofree char *digits = g_compute_checksum_for_data(G_CHECKSUM_SHA256, length ? data : "", length);
    digits[2 * sizeof(SxDigest)] = '\0';
    const SxDigest digest = g_ascii_strtoull(digits, NULL, 16);
    return digest == SX_NO_DIGEST ? 1 : digest;
}
