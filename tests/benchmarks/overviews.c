/* The diagram and the regimes of every lesson on two threads, as the window computes them. */
#include "document/library.h"
#include "document/opening.h"
#include "portrait/overview.h"
#include "support.h"
#include "timing.h"

enum { RUNS = 3, MOST_LESSONS = 100, THREADS = 2 };
enum { COLUMNS = 4 };

/* To the first stage and to the last. False if it has no such overview. */
static bool time_overview(SxOverviewKind kind, const SxDocument *document, double *first, double *whole)
{
    double firsts[RUNS], wholes[RUNS];
    bool exists = true;
    for (int run = 0; run < RUNS; run++) {
        const double start = milliseconds();
        const SxOverview *overview = sx_overview_new(kind, document, NULL, THREADS, (SxCancel){0});
        firsts[run] = milliseconds() - start;
        while (!overview->finished) {
            const SxOverview *previous = overview;
            overview = sx_overview_new(kind, document, previous, THREADS, (SxCancel){0});
            sx_shared_unref(previous);
        }
        wholes[run] = milliseconds() - start;
        exists = !overview->why_not;
        const SxDoubts doubts = overview->diagram ? overview->diagram->doubts
                                : overview->map   ? overview->map->doubts
                                                  : 0;
        if (run == 0 && (doubts & SX_DOUBT_OUT_OF_BUDGET))
            printf(" (cut short)");
        sx_shared_unref(overview);
    }
    *first = quantile(firsts, RUNS, 0.5);
    *whole = quantile(wholes, RUNS, 0.5);
    return exists;
}

int main(int argc, char **argv)
{
    double times[COLUMNS][MOST_LESSONS] = {{0}};
    size_t counts[2] = {0};
    printf("%-26s %s\n", "", "diagram: first picture, whole; regimes: likewise (ms)");
    for (const SxShelved *lesson = sx_library_contents(); lesson->name && counts[0] < MOST_LESSONS; lesson++) {
        g_autoptr(SxDocument) document = sx_document_open_built_in(lesson->name, NULL);
        printf("%-26s", lesson->name);
        for (size_t map = 0; map < 2; map++) {
            double *first = &times[2 * map][counts[map]], *whole = &times[2 * map + 1][counts[map]];
            if (!time_overview(map ? SX_OVERVIEW_MAP : SX_OVERVIEW_DIAGRAM, document, first, whole))
                continue;
            printf(" %6.0f %6.0f", *first, *whole);
            counts[map]++;
        }
        printf("\n");
    }
    for (int worst = 0; worst < 2; worst++) {
        printf("%-26s", worst ? "worst" : "median");
        for (int column = 0; column < COLUMNS; column++)
            printf(" %6.0f", quantile(times[column], counts[column / 2], worst ? 1 : 0.5));
        printf("\n");
    }
    g_autoptr(Bench) blowflies =
        bench_new("N' = P N(t - tau) exp(-N(t - tau)) - 0.175N;P = 8 in [0.1, 20];tau = 15;N in [0, 20]");
    double first = 0, whole = 0;
    time_overview(SX_OVERVIEW_DIAGRAM, blowflies->document, &first, &whole);
    printf("%-26s %6.0f %6.0f\n", "Nicholson's blowflies", first, whole);
    return 0;
}
