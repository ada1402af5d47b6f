/* Numbers in the eight characters of a header's field. */
#ifndef FORMAT_EDF_HEADER_EDF_NUMBER_H
#define FORMAT_EDF_HEADER_EDF_NUMBER_H

#define EDF_NUMBER_WIDTH   8
#define EDF_LARGEST_NUMBER 1e30 /* larger limits are neither written nor accepted */

/* The nearest number that fits a field, or "" if none does. A long one gets an exponent. */
void edf_format_number(char text[EDF_NUMBER_WIDTH + 1], double value);
double edf_as_written(double value); /* NAN if none fits */

#endif
