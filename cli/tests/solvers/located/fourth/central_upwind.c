/* Central-upwind flux with hydrostatic reconstruction over a step in the bed. */
#include <math.h>

typedef struct {
    double h;
    double hu;
    double z;
} cell;

static double velocity(double h, double hu)
{
    if (h > 0.0)
        return hu / h;
    return 0.0;
}

/* Depth of the water that stands above the higher of the two beds. */
static double face_depth(double h, double z, double z_other)
{
    if (z >= z_other)
        return h;
    double above = h - (z_other - z);
    if (above < 0.0)
        above = 0.0;
    return above;
}

void edge_flux(const cell *left, const cell *right, double g, double flux_left[2], double flux_right[2])
{
    double um = velocity(left->h, left->hu);
    double up = velocity(right->h, right->hu);
    double hm = face_depth(left->h, left->z, right->z);
    double hp = face_depth(right->h, right->z, left->z);
    if (hm == 0.0)
        um = 0.0;
    if (hp == 0.0)
        up = 0.0;

    double cm = sqrt(g * hm);
    double cp = sqrt(g * hp);
    double a_plus = fmax(um + cm, up + cp);
    double a_minus = fmin(um - cm, up - cp);
    if (a_plus < 0.0)
        a_plus = 0.0;
    if (a_minus > 0.0)
        a_minus = 0.0;

    double qm = hm * um;
    double qp = hp * up;
    double mass = 0.0;
    double momentum = 0.0;
    double spread = a_plus - a_minus;
    if (spread > 0.0) {
        double fm = qm * um + 0.5 * g * hm * hm;
        double fp = qp * up + 0.5 * g * hp * hp;
        double diffusion = a_plus * a_minus / spread;
        mass = (a_plus * qm - a_minus * qp) / spread + diffusion * (hp - hm);
        momentum = (a_plus * fm - a_minus * fp) / spread + diffusion * (qp - qm);
    }

    flux_left[0] = mass;
    flux_right[0] = mass;
    flux_left[1] = momentum;
    flux_right[1] = momentum;
    /* The step pushes back on the lower cell. */
    if (left->z < right->z)
        flux_left[1] += 0.5 * g * (left->h - hm) * (left->h + hm);
    else if (right->z < left->z)
        flux_right[1] += 0.5 * g * (right->h - hp) * (right->h + hp);
}
