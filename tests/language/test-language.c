#include "base/encoding.h"
#include "base/number.h"
#include "document/storage.h"
#include "support.h"

static void test_formulas_mean_what_a_book_means(void)
{
    static const struct {
        const char *text;
        double rate; /* at x = 2 and t = 3 */
    } cases[] = {
        {"x' = -x^2", -4},
        {"x' = 2^3^2", 512},
        {"dx/dt = 3**2", 9},
        {"x' = 2^-x", 0.25},
        {"x'(t) = x(t)", 2},
        {"x' = 1/(D - d);D = 1;d = 0.75", 4},
        {"x' = beta + gamma + E + I + e;beta = 1;gamma = 2;E = 3;I = 4;e = 6", 16},
        {"x' = 2x(1 - x/4)", 2},
        {"x' = x(1 - x)^2", 2},
        {"x' = a x t;a = 5", 30},
        {"x' = x^2a;a = 3", 12},
        {"x' = x(tau);tau = 4", 8},
        {"x′ = −α·x² × 2;α = 1", -8},
        {"x' = x⁻¹ + r₁;r1 = 1", 1.5},
        {"x' = √x √x", 2},
        {"x' = x[1 - x]", -2},
        {"x' = a;a = 0,5", 0.5},
        {"x' = a;a = -1,25 in [-2, 2]", -1.25},
        {"x' = a;a = 1/4", 0.25},
        {"x' = 2e-1 + 2e", 0.2 + 2 * G_E},
        {"x' = g(k);k = 2*a;g(u) = u + 1;a = 1.5 in [0, 3]", 4},
        {"x' = f(3, x);f(x, y) = x - y", 1},
        {"x' = h;h = x t # helper", 6},
        {"x' = cos(pi) + ln(e) + log10(100) + max(1, x, 0)", 4},
        {"x' = sin x;sin = 4", 8},
        {"x' = mod(-x, 3) + ceil(0.2)", 2},
        {"x' = if(x > 1, 5, ln(-1))", 5},
        {"x' = x <= 1 ? 1 : x == 2 ? 7 : 8", 7},
        {"x' = (0 < x < 1) + (1 < x < 3 && t != 2)", 1},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        g_test_message("%s", cases[k].text);
        g_autoptr(Bench) bench = bench_new("%s", cases[k].text);
        g_autoptr(SxScalar) field = sx_scalar_new(bench->flow.system->field, bench->flow.parameters);
        double rate = 0;
        sx_scalar_run(field, 3, &(double){2}, &rate);
        assert_close(rate, cases[k].rate, 1e-14);
    }
}

static void assert_refused(const char *lines, const char *pattern)
{
    g_autofree char *text = g_strdelimit(g_strdup(lines), ";", '\n');
    g_autoptr(GError) error = NULL;
    g_assert_null(sx_document_read(text, "m.sx", &error));
    if (!g_pattern_match_simple(pattern, error->message))
        g_error("“%s” does not match “%s”", error->message, pattern);
}

static void test_errors_give_place_and_cause(void)
{
    static const char *const cases[][2] = {
        {"", "m.sx:1:1: *no equation*"},
        {"y' = 1;x' = bxy", "m.sx:2:6: “b” is not*"},
        {"x' = (1 - x", "m.sx:1:6: *never closed"},
        {"x' = x)", "m.sx:1:7: *"},
        {"x' = a;a = 1;a = 2", "m.sx:3:1: *line 2"},
        {"x' = a;a = b;b = a", "*a → b → a"},
        {"x' = f(x);f(u) = f(u)", "m.sx:2:8: *itself*"},
        {"x' = 1/2x", "m.sx:1:9: *1/(2?x) or (1/2)?x"},
        {"x' = e^2x", "*ambiguous*"},
        {"ξ' = α + @", "m.sx:1:10: *"},
        {"x' = sin*x", "*in brackets*"},
        {"x' = sni(x)", "*mean sin?"},
        {"x' = k;K = 1", "*mean K?"},
        {"x' = sin(x, 1)", "*1 argument, not 2"},

        {"t' = 1", "*time*"},
        {"x' = 1;x = 2", "*x(0)*"},
        {"x' = 0,5*x", "*0.5"},
        {"x' = K;K = 1,000", "*ambiguous*"},
        {"x' = 1;x in [2, 1]", "m.sx:2:3: *"},
        {"x' = 1;y(0) = 1", "m.sx:2:1: *"},
        {"x' = 1;x(0) = x", "*cannot use variables*"},
        {"x' = a;a = 1/0", "*finite*"},
        {"x' = 1e999", "*too large"},
        {"x' = x(0)", "*x(0)*"},
        {"x' = 1;colour: red", "m.sx:2:1: *title:*"},
        {"x' = 1;show: sparkles", "m.sx:2:7: *basins*"},
        {"x' = 1;scenario A: q = 1", "m.sx:2:13: *"},
        {"x' = x(t + 1)", "m.sx:1:6: *future*"},
        {"x' = x(t - a);a = -1", "m.sx:1:6: *is −1*"},
        {"x' = x(t - x)", "*depends on the state*"},
        {"x' = x(t/2)", "*changes with time*"},
        {"x' = x(t - 1);history x: x", "m.sx:2:12: *"},
        {"x' = x(t - 1);axes: x, x(t - 2)", "m.sx:2:7: *"},
        {"x' = 1;unused = zz", "m.sx:2:10: *"},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++)
        assert_refused(cases[k][0], cases[k][1]);
}

static char *repeat(const char *head, const char *format, int count)
{
    GString *text = g_string_new(head);
    for (int k = 0; k < count; k++)
        g_string_append_printf(text, format, k + 1, k, k);
    return g_string_free(text, FALSE);
}

static void test_limits_are_refused_by_name(void)
{
    g_autofree char *nested = repeat("x' = ", "(", 100000), *signs = repeat("x' = ", "-", 100000),
                    *sum = repeat("x' = x", "+x", 100000);
    g_autofree char *doubling = repeat("x' = f60(x);f0(u) = u;", "f%d(u) = f%d(u) + f%d(u + 1);", 60);
    g_autofree char *chain = repeat("x' = h9000;h0 = x;", "h%d = h%d + x;", 9000),
                    *many = repeat("", "x%d' = 1;", SX_MAX_VARIABLES + 1);
    assert_refused(nested, "*nested*");
    assert_refused(signs, "*nested*");
    assert_refused(sum, "*in a row");
    assert_refused(doubling, "*too large*");
    assert_refused(chain, "*in a row");
    assert_refused(many, "m.sx:65:1: *64 variables");
}

static void test_scene_lines(void)
{
    g_autoptr(Bench) bench = bench_new(
        "title: A = b: # c;y' = a;x' = 0;a = 3;label a: rate;x in [-pi, 2a];t in [0, 7];y(0) = a/2;"
        "orbit: x = 1;hide: basins, field;show: signs;scenario a = 5: a = 5, y in [0, 9], x = 1, x = 2, y = 3");
    SxDocument *document = bench->document;
    const SxModel *model = document->system->model;
    double seed[2];
    g_assert_cmpstr(model->title, ==, "A = b: # c");
    g_assert_cmpstr(model->variables[0].name, ==, "y");
    g_assert_cmpstr(model->parameters[0].label, ==, "rate");
    g_assert_true(model->parameters[0].range.low == 0 && model->parameters[0].range.high == 10);
    g_assert_true(document->window.of[1].low == -G_PI && document->window.of[1].high == 6 && document->duration == 7);
    g_assert_cmpuint(document->layers & (SX_LAYER_BASINS | SX_LAYER_FIELD | SX_LAYER_SIGNS), ==, SX_LAYER_SIGNS);
    g_assert_cmpuint(document->seeds->len, ==, 2);
    sx_document_set_scenario(document, sx_document_find_scenario(document, "a = 5", NULL), NULL, NULL);
    sx_document_seed(document, 0, seed);
    g_assert_true(seed[0] == 2.5 && seed[1] == 1 && document->window.of[0].high == 9);
    sx_document_seed(document, 1, seed);
    g_assert_true(seed[0] == 3 && seed[1] == 2);
}

static void test_encodings(void)
{
    static const char *const cases[][2] = {
        {"UTF-8", "\xef\xbb\xbfRůst"},
        {"UTF-16", "Růst"},
        {"UTF-16BE", "Růst"},
        {"UTF-16LE", "Růst"},
        {"UTF-32", "Růst"},
        {"WINDOWS-1250", "Růst kořisti a dravců"},
        {"WINDOWS-1250", "Szybkość wzrostu żółwi"},
        {"WINDOWS-1251", "Хижак і жертва"},
        {"WINDOWS-1252", "Räuber und Beute: a·x²"},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(cases); k++) {
        gsize length = 0;
        g_autofree char *text = g_strconcat(cases[k][1], "\r\nx' = -x\r", NULL),
                        *bytes = g_convert(text, -1, cases[k][0], "UTF-8", NULL, &length, NULL);
        g_autofree char *decoded = sx_text_decode(bytes, length, NULL),
                        *want = g_strconcat(cases[k][1] + (k ? 0 : 3), "\nx' = -x\n", NULL);
        g_assert_cmpstr(decoded, ==, want);
    }
    g_assert_null(sx_text_decode("\177ELF\2\1\1\0\0\0\0\0\0\0\0\0", 16, NULL));
}

static void test_numbers_as_text(void)
{
    g_assert_cmpstr(sx_number_exact(0.1).text, ==, "0.1");
    g_assert_cmpstr(sx_number_exact(0.1 + 0.2).text, ==, "0.30000000000000004");
    g_assert_cmpstr(sx_number_pretty(-1.234e-7, 3).text, ==, "−1.23×10⁻⁷");
    g_assert_cmpstr(sx_number_pretty(91025.9, 3).text, ==, "91026");
    g_assert_cmpstr(sx_number_pretty(1e-5, 3).text, ==, "10⁻⁵");
    g_assert_false(sx_number_parse("0x10", &(double){0}) || sx_number_parse("inf", &(double){0}) ||
                   sx_number_parse("1,2,3", &(double){0}));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ADD_TEST(formulas_mean_what_a_book_means);
    ADD_TEST(errors_give_place_and_cause);
    ADD_TEST(limits_are_refused_by_name);
    ADD_TEST(scene_lines);
    ADD_TEST(encodings);
    ADD_TEST(numbers_as_text);
    return g_test_run();
}
