/* Needs no C library, so that a board can compile it as it is. */
#include "common/thinkgear_indices.h"

#include <float.h>

bool thinkgear_indices_of(const float powers[THINKGEAR_BAND_COUNT],
                          struct thinkgear_indices *indices)
{
    float sum = 0;
    for (int band = 0; band < THINKGEAR_BAND_COUNT; band++) {
        if (powers[band] < 0)
            return false;
        sum += powers[band];
    }
    if (!(sum > 0 && sum <= FLT_MAX))
        return false;

    float alpha = powers[THINKGEAR_LOW_ALPHA] + powers[THINKGEAR_HIGH_ALPHA];
    float beta = powers[THINKGEAR_LOW_BETA] + powers[THINKGEAR_HIGH_BETA];
    float gamma = powers[THINKGEAR_LOW_GAMMA] + powers[THINKGEAR_MID_GAMMA];
    float opening = powers[THINKGEAR_DELTA] + powers[THINKGEAR_HIGH_BETA];
    indices->attention = (alpha + gamma) / sum * 100;
    indices->concentration = beta / sum * 100;
    indices->stress = (powers[THINKGEAR_DELTA] + powers[THINKGEAR_THETA]) / sum * 100;
    indices->kec = gamma / sum * 100;
    indices->keo = opening / sum * 100;
    indices->ku = (gamma - opening) / sum * 100; /* so that a tie is exactly zero */
    return true;
}
