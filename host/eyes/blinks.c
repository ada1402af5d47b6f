/*
 * A blink has a blink's shape, stands well out of the background or belongs to a run, and points
 * the way that this person's blinks do. Only differences within half a second count, so offsets and
 * drift need no filter, which would add an undershoot.
 */
#include "eyes/blinks.h"

#include <string.h>

#include "analysis/channel_kind.h"
#include "base/prefilter.h"
#include "eyes/blink_shape.h"

/* In points of the trace, of 10 ms each. */
#define LONGEST_GAP   12              /* that is bridged with a straight line */
#define REFRACTORY    15              /* after a blink, in which no other is looked for */
#define OVERLAP       40              /* a blink this soon after another starts on its flank */
#define BLINK_TAIL    50              /* after a blink, left out of the background */
#define STRONG_TAIL   150             /* likewise, while a high-pass settles from a strong one */
#define REOPENING     150             /* an opposite peak this soon may be the lids opening */
#define READING_EVERY 10              /* between readings of the background */
#define BLINK_MEMORY  (60 * TRACE_HZ) /* older blinks do not set the threshold */

#define READINGS         LOWER_THIRD_MOST /* 20 s of background */
#define FEW_READINGS     12               /* the newest, which are kept when the background jumps */
#define BACKGROUND_JUMP  6   /* times the usual swing, as when an electrode comes loose */
#define RECENT_BLINKS    8   /* from which the usual size is taken */
#define MOST_VOTES       4   /* so that swapped electrodes are soon followed */
#define SETTLING_DIVISOR 10  /* of a blink's size: the most that a settling high-pass swings */
#define SETTLING_OVER    3   /* times the usual swing, for that to matter */
#define LEAST_READINGS   3   /* before any peak is judged against the background */
#define START_MARGIN     5.0 /* raises the threshold while readings are few */

/* The threshold is a share of the usual blink, held between two multiples of the background. */
#define SHARE_OF_USUAL 0.5
#define LEAST_OVER     6.0
#define CLEARLY_OVER   9.0 /* from here a blink counts towards the usual size */
#define MOST_OVER      13.0
#define LEAST_UV       20.0 /* however quiet the background is */
#define LEAST_COUNTS   4    /* so that the converter's own steps are no blinks */

/* A run must far exceed the fast waves, or, where hum hides those, reach a size. */
#define RUN_OVER_FAST 20
#define RUN_UV        100.0

/*
 * Blinks in quick succession leave no background between them to stand out of. They are known by
 * their rhythm: similar peaks, narrow for their spacing, with little else going on.
 */
#define RUN_LEAST_SPACING 25   /* points; nobody blinks over four times a second */
#define RUN_MOST_SPACING  100  /* points; slower blinks have background between them */
#define RUN_MOST_TIP      0.28 /* of the spacing; a sine's is a third */
#define RUN_LEAST_FALL    0.8  /* of the rise; an undershoot comes back only to rest */
#define RUN_MOST_CHANGE   1.5  /* in height, from one to the next */
#define RUN_MOST_TRAVEL   1.5  /* of the straight way down from one and up to the next */
#define RUN_LEAST_LENGTH  3    /* peaks, since two show no rhythm */

/* Starts as zeros. */
struct blink_runs {
    double travel; /* how far the trace has moved in all, up to the place that is judged */
    struct blink_run {
        int64_t at; /* of its latest peak */
        double travel, height;
        int length;
    } up, down;
};

struct peak {
    int64_t at;
    struct blink_shape shape; /* with a sign of 0 for no peak */
};

struct blink_detector {
    double scale, high_pass_hz, least_size, run_size, fixed_threshold;
    struct blink_trace trace;
    struct trace_point history[BLINK_HISTORY];

    /* The background, the newest reading first. A swing is how far the trace moves in a flank. */
    double swings[READINGS], roughnesses[READINGS];
    size_t reading_count, flat_count;

    struct blink_runs runs;
    struct peak recent[RECENT_BLINKS]; /* the newest first */
    struct peak latest;                /* that was reported or had a vote */
    struct peak opposite;              /* the latest from rest that only its polarity kept out */
    int votes;                         /* for the polarity */
};

struct blink_detector *blink_detector_new(const struct channel *channel, double threshold_uv)
{
    struct blink_detector *detector = g_new0(struct blink_detector, 1);
    double microvolts = channel_microvolts_per_unit(channel);
    detector->scale = channel_result_scale(channel);
    detector->least_size =
        fmax(microvolts > 0 ? LEAST_UV : 0, LEAST_COUNTS * fabs(channel->gain) * detector->scale);
    detector->run_size = microvolts > 0 ? RUN_UV : INFINITY;
    detector->high_pass_hz = channel_amplifier_passband(channel).high_pass_hz;
    detector->fixed_threshold = threshold_uv;
    detector->trace.rate_hz = channel->rate_hz;
    for (size_t i = 0; i < BLINK_HISTORY; i++)
        detector->history[i].level = NAN;
    return detector;
}

void blink_detector_free(struct blink_detector *detector)
{
    g_free(detector);
}

/* Once for each new point of the history. */
static void blink_runs_follow(struct blink_runs *runs, const struct trace_point *history)
{
    double step = fabs(history[BLINK_PEAK].level - history[BLINK_PEAK - 1].level);
    if (isnan(step))
        *runs = (struct blink_runs){0};
    else
        runs->travel += step;
}

/* Takes each peak that has a blink's shape. True from the third of a run on. */
static bool blink_runs_add(struct blink_runs *runs, int64_t at, const struct blink_shape *shape)
{
    struct blink_run *run = shape->sign > 0 ? &runs->up : &runs->down;
    double spacing = (double)(at - run->at), height = fmax(shape->rise, shape->fall);
    if (spacing <= RUN_MOST_SPACING && height < run->height / 2)
        return false; /* a ripple between two of them */
    bool goes_on = spacing >= RUN_LEAST_SPACING && spacing <= RUN_MOST_SPACING &&
                   shape->tip_width <= RUN_MOST_TIP * spacing &&
                   shape->fall >= RUN_LEAST_FALL * shape->rise &&
                   fmax(height, run->height) <= RUN_MOST_CHANGE * fmin(height, run->height) &&
                   runs->travel - run->travel <= RUN_MOST_TRAVEL * (run->height + height);
    int length = goes_on ? run->length + (run->length < RUN_LEAST_LENGTH) : 1;
    *run = (struct blink_run){at, runs->travel, height, length};
    return length == RUN_LEAST_LENGTH;
}

static int64_t judged_point(const struct blink_detector *detector)
{
    return detector->trace.next - 1 - BLINK_FALL;
}

static bool is_within(const struct peak *earlier, int64_t at, int points)
{
    return earlier->shape.sign != 0 && at - earlier->at < points;
}

static double size_of(const struct blink_shape *shape)
{
    return fmin(shape->rise, shape->fall);
}

/* Draws a line across a short gap that has just ended. */
static void push_point(struct trace_point *history, struct trace_point point)
{
    memmove(history, history + 1, (BLINK_HISTORY - 1) * sizeof *history);
    struct trace_point *newest = &history[BLINK_HISTORY - 1];
    *newest = point;
    int back = 1;
    while (back <= LONGEST_GAP && isnan(newest[-back].level))
        back++;
    for (int i = 1; i < back; i++)
        newest[-i].level = point.level + (newest[-back].level - point.level) * i / back;
}

static void push_reading(double *readings, double value)
{
    memmove(readings + 1, readings, (READINGS - 1) * sizeof *readings);
    readings[0] = value;
}

static double usual_swing(const struct blink_detector *detector)
{
    return lower_third(detector->swings, detector->reading_count);
}

static double usual_roughness(const struct blink_detector *detector)
{
    return lower_third(detector->roughnesses, detector->reading_count);
}

/* After a strong blink, a high-pass takes a second to settle, by swings far above the usual. */
static bool is_due_to_blink(const struct blink_detector *detector, int64_t at, double swing)
{
    const struct peak *blink = detector->recent;
    double settling = size_of(&blink->shape) / SETTLING_DIVISOR;
    return is_within(blink, at, BLINK_TAIL) || is_within(&detector->opposite, at, BLINK_TAIL) ||
           (is_within(blink, at, STRONG_TAIL) && swing < settling &&
            settling > SETTLING_OVER * usual_swing(detector));
}

/* Leaves out a flat signal, and the lids' movements, which would raise the threshold. */
static void read_background(struct blink_detector *detector)
{
    int64_t at = judged_point(detector) - BLINK_RISE;
    const struct trace_point *point = &detector->history[BLINK_PEAK - BLINK_RISE];
    double swing = fabs(point->level - point[-BLINK_FLANK].level);
    if (at % READING_EVERY != 0 || !isfinite(swing) || is_due_to_blink(detector, at, swing))
        return;
    if (swing == 0) {
        detector->flat_count++;
        return;
    }
    push_reading(detector->swings, swing);
    push_reading(detector->roughnesses, point->roughness);
    detector->reading_count = MIN(detector->reading_count + 1, READINGS);

    /* When an electrode comes loose, the earlier background no longer applies. */
    if (detector->reading_count > FEW_READINGS &&
        lower_third(detector->swings, FEW_READINGS) > BACKGROUND_JUMP * usual_swing(detector))
        detector->reading_count = FEW_READINGS;
}

/* Infinite until there are three clear ones, so that stray peaks cannot let in more like them. */
static double usual_blink(const struct blink_detector *detector, double background)
{
    double sizes[RECENT_BLINKS];
    for (size_t i = 0; i < RECENT_BLINKS; i++) {
        const struct peak *blink = &detector->recent[i];
        bool counts = is_within(blink, judged_point(detector), BLINK_MEMORY) &&
                      size_of(&blink->shape) >= CLEARLY_OVER * background;
        sizes[i] = counts ? size_of(&blink->shape) : INFINITY;
    }
    return lower_third(sizes, RECENT_BLINKS);
}

static bool is_large(const struct blink_detector *detector, const struct blink_shape *shape)
{
    if (detector->fixed_threshold > 0)
        return shape->rise >= detector->fixed_threshold;
    size_t seen = detector->reading_count + detector->flat_count;
    if (seen < LEAST_READINGS || size_of(shape) < detector->least_size)
        return false;
    double margin = 1 + START_MARGIN / (double)seen;
    double background = margin * usual_swing(detector);
    double share = SHARE_OF_USUAL * usual_blink(detector, background);
    return size_of(shape) >= CLAMP(share, LEAST_OVER * background, MOST_OVER * background);
}

static bool is_large_for_run(const struct blink_detector *detector, const struct blink_shape *shape)
{
    if (detector->fixed_threshold > 0 || detector->reading_count == 0)
        return is_large(detector, shape);
    double needed = fmin(detector->run_size, RUN_OVER_FAST * sqrt(usual_roughness(detector)));
    return size_of(shape) >= fmax(needed, detector->least_size);
}

/*
 * Behind a high-pass, a blink has an undershoot, and lids that stay shut give an opposite peak when
 * they open. A peak that may be either has no vote. A later opening does vote, but it only
 * undoes the closing's vote, and a tie is not enough.
 */
static bool vote_on_polarity(struct blink_detector *detector, const struct peak *peak,
                             bool is_in_run)
{
    int sign = peak->shape.sign;
    bool follows_opposite =
        detector->latest.shape.sign == -sign && is_within(&detector->latest, peak->at, REOPENING);
    if (is_in_run || (peak->shape.is_from_rest && !follows_opposite)) {
        detector->latest = *peak;
        detector->votes = CLAMP(detector->votes + sign, -MOST_VOTES, MOST_VOTES);
    }
    return sign * detector->votes > 0;
}

/* The second blink of a pair may start before the first has come down. */
static double amplitude_of(const struct peak *peak, const struct peak *previous)
{
    const struct blink_shape *second = &peak->shape, *first = &previous->shape;
    if (first->sign != second->sign || !is_within(previous, peak->at, OVERLAP))
        return second->rise;
    return fmax(second->rise, first->rise + second->sign * (second->top - first->top));
}

static void judge(struct blink_detector *detector, double now_s, GArray *blinks)
{
    struct peak peak = {.at = judged_point(detector)}, *recent = detector->recent;
    if (is_within(recent, peak.at, REFRACTORY) ||
        !blink_shape_measure(detector->history, detector->high_pass_hz, &peak.shape))
        return;
    bool is_in_run = blink_runs_add(&detector->runs, peak.at, &peak.shape) &&
                     is_large_for_run(detector, &peak.shape);
    if (!(is_in_run || is_large(detector, &peak.shape)) ||
        !blink_shape_is_smooth(detector->history, &peak.shape, usual_roughness(detector)))
        return;
    if (!vote_on_polarity(detector, &peak, is_in_run)) {
        if (peak.shape.is_from_rest)
            detector->opposite = peak;
        return;
    }
    struct blink blink = {(double)peak.at / TRACE_HZ, now_s, amplitude_of(&peak, recent)};
    g_array_append_val(blinks, blink);
    memmove(recent + 1, recent, (RECENT_BLINKS - 1) * sizeof *recent);
    recent[0] = detector->latest = peak;
}

void blink_detector_add(struct blink_detector *detector, const struct samples *samples,
                        GArray *blinks)
{
    for (size_t i = 0; i < samples->count; i++) {
        double now_s = (double)(samples->first + (int64_t)i) / detector->trace.rate_hz;
        struct trace_point point;
        while (blink_trace_take(&detector->trace, now_s, &point)) {
            push_point(detector->history, point);
            blink_runs_follow(&detector->runs, detector->history);
            judge(detector, now_s, blinks);
            read_background(detector);
        }
        if (sample_is_good(samples->status[i]) && isfinite(samples->values[i]))
            blink_trace_add(&detector->trace, now_s, samples->values[i] * detector->scale);
    }
}
