/*
 * The parameterisation method: find a series K(z, w) for the manifold and one, R, for the flow on it, such that
 * DK R = f(K), degree by degree. Here w is the conjugate of z, and is absent for a zero eigenvalue.
 */
#include "analysis/equilibria/normal-form.h"

#include "expression/jet.h"
#include "numerics/matrix.h"

/* A coefficient below this share of its natural size is taken for rounding, and the next term decides instead. */
#define NOISE 1e-10

/* A zero eigenvalue gives no natural rate, so this share of the flow's own stands in. */
#define SLOW_RATE 1e-3

/* Bounds the binomial factors with which a shift of the point carries higher terms into lower ones. */
#define SHIFT_FACTOR 30

typedef struct {
    const double *jacobian;
    const SxFlow *flow;
    const double complex *vector;
    double complex eigenvalue;
    SxJet *manifold, *field;
    double complex reduced[SX_JET_DEGREE + 1]; /* by degree */
    double bending;                            /* about 1 over the radius of convergence */
    const SxCriticalMode *mode;
} Expansion;

/* Solves for the coefficient of z^j w^k. A resonant one cannot be absorbed, and leaves a term in R. */
static bool solve_term(Expansion *self, int j, int k)
{
    const int n = self->flow->dimension;
    const double *scale = self->flow->scale;
    const bool resonant = self->eigenvalue == 0 || j == k + 1;
    const int kernel = self->mode->kernel_count, size = n + MAX(kernel, resonant);
    g_autofree double complex *matrix = g_new0(double complex, (size_t)(size * size));
    double complex unknown[2 * SX_MAX_VARIABLES] = {0};
    for (int i = 0; i < n; i++) {
        unknown[i] = self->field[i].terms[sx_jet_term(j, k)];
        for (int l = 1; l <= k && j + k - 2 * l >= 2; l++) {
            const double complex c = self->reduced[2 * l + 1];
            unknown[i] -= self->manifold[i].terms[sx_jet_term(j - l, k - l)] * ((j - l) * c + (k - l) * conj(c));
        }
        unknown[i] /= scale[i];
        for (int m = 0; m < n; m++)
            matrix[i * size + m] =
                (i == m ? (j - k) * self->eigenvalue : 0) - self->jacobian[i * n + m] * scale[m] / scale[i];
        for (int m = 0; m < kernel; m++) {
            matrix[i * size + n + m] = self->mode->left_kernel[m * n + i];
            matrix[(n + m) * size + i] = self->mode->kernel[m * n + i] / self->flow->time_scale;
        }
        if (resonant && kernel == 0) {
            matrix[i * size + n] = self->vector[i] / scale[i];
            matrix[n * size + i] = conj(self->vector[i]) / scale[i] / self->flow->time_scale;
        }
    }
    if (!sx_matrix_solve_complex(size, matrix, unknown))
        return false;
    for (int i = 0; i < n; i++) {
        if (self->eigenvalue != 0)
            self->manifold[i].terms[sx_jet_term(k, j)] = conj(unknown[i]) * scale[i];
        self->manifold[i].terms[sx_jet_term(j, k)] = unknown[i] * scale[i];
        self->bending = fmax(self->bending, pow(cabs(unknown[i]), 1.0 / (j + k - 1)));
    }
    for (int m = n; m < size; m++)
        if (m == n || cabs(unknown[m]) > cabs(self->reduced[j + k]))
            self->reduced[j + k] = unknown[m];
    return true;
}

static bool solve_degree(Expansion *self, const SxScalar *evaluator, int degree)
{
    sx_jet_run(evaluator, degree, self->manifold, self->field);
    const int most_conjugates = self->eigenvalue != 0 ? degree / 2 : 0;
    for (int k = 0; k <= most_conjugates; k++)
        if (!solve_term(self, degree - k, k))
            return false;
    return true;
}

static bool is_significant(const Expansion *self, int degree, double doubt)
{
    const double rate = self->eigenvalue == 0 ? SLOW_RATE / self->flow->time_scale : cabs(self->eigenvalue);
    double noise = NOISE * (rate * pow(self->bending, degree - 1) + fabs(cimag(self->reduced[degree])));
    /* Beside a line of equilibria every term is as small as the point's error, so the higher ones give no measure. */
    if (self->mode->kernel_count)
        noise += doubt * rate;
    for (int higher = degree + 1; higher <= SX_JET_DEGREE; higher++)
        noise += SHIFT_FACTOR * cabs(self->reduced[higher]) * pow(doubt, higher - degree);
    return fabs(creal(self->reduced[degree])) > noise;
}

SxNormalForm sx_normal_form(const SxFlow *flow, SxCriticalMode mode, double doubt)
{
    const int n = flow->dimension;
    g_autofree SxJet *manifold = g_new0(SxJet, (size_t)n), *field = g_new0(SxJet, (size_t)n);
    g_autoptr(SxScalar) evaluator = sx_scalar_new(flow->system->field, flow->parameters);
    Expansion expansion = {mode.jacobian, flow, mode.eigenvector, mode.eigenvalue, manifold, field, {0}, 1, &mode};
    const bool pair = expansion.eigenvalue != 0;
    for (int i = 0; i < n; i++) {
        manifold[i].terms[0] = mode.point[i];
        manifold[i].terms[sx_jet_term(1, 0)] = expansion.vector[i];
        manifold[i].terms[sx_jet_term(0, 1)] = pair ? conj(expansion.vector[i]) : 0;
    }
    /* A point that is in doubt needs the higher terms, to tell what a shift of it would add to the lower. */
    const int lookahead = doubt > 0 ? 2 : 0;
    for (int degree = 2; degree <= SX_JET_DEGREE + lookahead; degree++) {
        if (degree <= SX_JET_DEGREE && !solve_degree(&expansion, evaluator, degree))
            break;
        const int order = degree - lookahead;
        if (order >= 2 && is_significant(&expansion, order, doubt))
            return (SxNormalForm){order, creal(expansion.reduced[order])};
    }
    return (SxNormalForm){0, 0};
}
