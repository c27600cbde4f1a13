/* libFuzzer's way in. SEPARATRIX_READER names the reader. */
#include "readers.h"

#include <glib.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    fuzz_reader(g_getenv("SEPARATRIX_READER"), (const char *)bytes, length);
    return 0;
}
