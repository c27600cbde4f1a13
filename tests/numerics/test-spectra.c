/* Eigenvalues of products and of operators, and the roots of equations with delays. */
#include "numerics/characteristic.h"
#include "numerics/leading-eigenvalues.h"
#include "support.h"

/* Each factor is triangular in a frame that turns once round, so the product's eigenvalues are the diagonal's powers.
 */
static void test_a_tiny_eigenvalue_survives_beside_a_huge_one(void)
{
    enum { COUNT = 60 };
    double factors[COUNT][4];
    for (int k = 0; k < COUNT; k++) {
        const double from = 2 * G_PI * k / COUNT, to = 2 * G_PI * (k + 1) / COUNT;
        for (int j = 0; j < 2; j++) {
            const double along = j ? sin(from) : cos(from), across = j ? cos(from) : -sin(from);
            const double first = 3 * along + across, second = 0.2 * across;
            factors[k][j] = cos(to) * first - sin(to) * second;
            factors[k][2 + j] = sin(to) * first + cos(to) * second;
        }
    }
    double complex values[2];
    g_assert_true(sx_product_eigenvalues(2, COUNT, &factors[0][0], values));
    assert_close(creal(values[0]), pow(3, COUNT), 1e-9);
    assert_close(creal(values[1]), pow(0.2, COUNT), 1e-9);
}

enum { SIZE = 200 };

static void apply_triangle(const double *vector, double *image, void *data)
{
    for (int i = 0; i < SIZE; i++)
        image[i] = pow(-0.5, i) * (2 * vector[i] + (i + 1 < SIZE ? vector[i + 1] : 0));
}

static void test_leading_eigenvalues_of_an_operator(void)
{
    double complex values[SX_MAX_VARIABLES];
    g_assert_cmpint(sx_operator_eigenvalues(apply_triangle, NULL, SIZE, 16, values), >=, 3);
    for (int k = 0; k < 3; k++)
        assert_close(creal(values[k]), 2 * pow(-0.5, k), 1e-8);
}

/* A pair of roots of x' = -x(t - lag) crosses at each lag of π/2 + 2πk. */
static void test_roots_are_counted_at_any_delay(void)
{
    for (int step = 1; step < 200; step++) {
        const double lag = 0.37 * step;
        const SxLinearDelays linear = {1, 1, (double[]){0, -1}, (int[]){0}, &lag};
        double complex nearest = 0;
        g_assert_cmpint(sx_characteristic_count(&linear, &nearest), ==, 2 * (int)floor(lag / (2 * G_PI) + 0.75));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ADD_TEST(a_tiny_eigenvalue_survives_beside_a_huge_one);
    ADD_TEST(leading_eigenvalues_of_an_operator);
    ADD_TEST(roots_are_counted_at_any_delay);
    return g_test_run();
}
