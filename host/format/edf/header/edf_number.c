#include "format/edf/header/edf_number.h"

#include <glib.h>
#include <math.h>
#include <string.h>

#include "base/number.h"

void edf_format_number(char text[EDF_NUMBER_WIDTH + 1], double value)
{
    text[0] = '\0';
    for (int decimals = EDF_NUMBER_WIDTH - 2; decimals >= 0 && !text[0]; decimals--) {
        struct number_text number = number_short(value, decimals);
        if (strlen(number.text) <= EDF_NUMBER_WIDTH && !strchr(number.text, 'e'))
            g_strlcpy(text, number.text, EDF_NUMBER_WIDTH + 1);
    }
    for (int exponent = 3; fabs(value) < EDF_LARGEST_NUMBER && !text[0]; exponent++) {
        g_autofree char *number = g_strdup_printf("%.0fE%d", value / pow(10, exponent), exponent);
        if (strlen(number) <= EDF_NUMBER_WIDTH)
            g_strlcpy(text, number, EDF_NUMBER_WIDTH + 1);
    }
}

double edf_as_written(double value)
{
    char text[EDF_NUMBER_WIDTH + 1];
    edf_format_number(text, value);
    return text[0] ? g_ascii_strtod(text, NULL) : NAN;
}
