/* What the clock on the wall showed, as microseconds from 1970 with no zone, as EDF keeps it. */
#ifndef BASE_LOCAL_TIME_H
#define BASE_LOCAL_TIME_H

#include <glib.h>
#include <stdint.h>

/* Seconds between these are taken for Unix times, of the years 1998 to 2103. */
#define LEAST_UNIX_S 9e8
#define MOST_UNIX_S  4.2e9

int64_t local_time_now(void);

/* These two give 0 for a date that does not exist. */
int64_t local_time_from_parts(int year, int month, int day, int hour, int minute, int second);
int64_t local_time_from_iso(const char *text);

/* For reading the parts; NULL outside the years 1 to 9999. */
GDateTime *local_time_to_date(int64_t time_us);

/* 2026-03-01T22:15:00.250000, or NULL. */
char *local_time_to_iso(int64_t time_us);

#endif
