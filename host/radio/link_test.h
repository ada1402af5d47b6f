/* What a link does to a stream: the samples that it loses, in what bursts, and how late the rest
 * are. */
#ifndef RADIO_LINK_TEST_H
#define RADIO_LINK_TEST_H

#include "source/source.h"

#define LINK_TEST_S 60 /* on a port, unless the user gives a duration */

/* A burst is a run of lost samples. Its length hints at its cause. */
enum burst_kind {
    BURST_PACKET, /* a flipped bit or a lost byte */
    BURST_BLOCK,  /* a few of the radio's blocks */
    BURST_FADE,
    BURST_OUTAGE,
    BURST_KINDS
};

extern const double burst_limits_s[BURST_KINDS]; /* the longest of each kind */

/* The median, the 99th percentile and the longest; NAN if none were seen. */
struct link_times {
    double median_s, p99_s, longest_s;
};

struct link_figures {
    double duration_s, rate_hz, measured_hz; /* the last is NAN if too little was seen */
    bool has_counter, is_radio_eeg, is_protected;
    int restarts;

    int64_t samples, with_status[SAMPLE_STATUS_COUNT];
    struct {
        int64_t count, samples;
    } bursts[BURST_KINDS];
    double longest_burst_s;
    bool is_damage_steady; /* samples are lost or repaired more evenly than chance would have it */

    struct link_times delay; /* beyond the link's least, which one end cannot know */
    struct link_times pause; /* between deliveries, where nothing was lost */
};

static inline double link_lost_share(const struct link_figures *figures)
{
    return (double)figures->with_status[SAMPLE_LOST] / (double)figures->samples;
}

struct link_test;

/* Opens a port or a capture. Read its source to the end, and add each block. */
struct link_test *link_test_open(const char *name, const struct source_options *options,
                                 GError **error);
struct source *link_test_source(const struct link_test *test);
double link_test_seconds_left(const struct link_test *test); /* INFINITY for a whole capture */

/* Refuses an input that has no times of arrival. */
bool link_test_add(struct link_test *test, const struct block *block, GError **error);

/* Closes the source, and frees the test. */
struct link_figures link_test_finish(struct link_test *test);

#endif
