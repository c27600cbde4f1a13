/* Runs the seeds, and every input with which fuzzing once found a fault. */
#include "readers.h"

#include <glib.h>

static void replay(gconstpointer reader)
{
    int count = 0;
    for (int found = 0; found < 2; found++) {
        g_autofree char *folder =
            g_test_build_filename(G_TEST_DIST, "fuzz", found ? "findings" : "seeds", reader, NULL);
        g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
        for (const char *name; files && (name = g_dir_read_name(files)); count++) {
            g_autofree char *path = g_build_filename(folder, name, NULL), *bytes = NULL;
            gsize length = 0;
            g_test_message("%s", path);
            g_assert_true(g_file_get_contents(path, &bytes, &length, NULL));
            fuzz_reader(reader, bytes, length);
        }
    }
    g_assert_cmpint(count, >, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/model", "model", replay);
    g_test_add_data_func("/ode", "ode", replay);
    g_test_add_data_func("/table", "table", replay);
    g_test_add_data_func("/figure", "figure", replay);
    return g_test_run();
}
