/* The blinks of a whole stream, without those during lost contact, and their statistics. */
#ifndef EYES_BLINK_LIST_H
#define EYES_BLINK_LIST_H

#include "analysis/contact.h"
#include "analysis/eeg_check.h"
#include "eyes/blinks.h"

/* Zeros are safe to clear. */
struct blink_list {
    const struct channel *channel;
    size_t index;   /* of the channel */
    GArray *latest; /* of struct blink: those that the last block revealed */

    struct blink_detector *detector;
    struct contact contact;
    struct eeg_check *check; /* NULL once its doubt has been taken */
    int64_t samples, good_samples, count;
    double amplitude_sum;
};

struct blink_statistics {
    double duration_s, signal_s; /* the second counts only good samples */
    int64_t count;
    double per_minute;     /* of signal */
    double mean_amplitude; /* NAN with no blinks */
};

/* The threshold is as for blink_detector_new(). */
void blink_list_init(struct blink_list *list, const struct stream_info *info, size_t index,
                     double threshold_uv);
void blink_list_clear(struct blink_list *list);
void blink_list_add(struct blink_list *list, const struct block *block);
struct blink_statistics blink_list_statistics(const struct blink_list *list);

/* Has a live stream run long enough to ask for the doubt, without waiting for its end? */
bool blink_list_can_judge_signal(const struct blink_list *list);

/* Adds a warning if the signal may be neither EEG nor EOG. Only the first call judges. */
void blink_list_take_doubt(struct blink_list *list, const char *name, GArray *notices);

#endif
