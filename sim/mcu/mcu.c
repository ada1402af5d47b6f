/* Loads and runs a chip in simavr, and measures its sleep and its stack. */
#include "sim/mcu/mcu.h"

#include <avr_eeprom.h>
#include <avr_extint.h>
#include <math.h>
#include <sim_avr.h>
#include <stdlib.h>
#include <string.h>

/* RAM starts as this, so that the stack's high-water mark shows and firmware cannot rely on zeros.
 */
#define RAM_FILL 0xA5

struct attachment {
    void *state;
    void (*reset)(void *state);
};

struct mcu {
    avr_io_t peripheral; /* first: simavr hands it back on a reset */
    avr_t *avr;
    const struct image *image;
    double cycle_s;
    GArray *attachments;

    uint64_t asleep_cycles;
    unsigned resets;
    bool halted;
    GError *fault;

    mcu_alarm *alarm;
    void *alarm_context;
    double alarm_s;
};

#ifdef __SANITIZE_ADDRESS__
/* simavr 1.6 never frees its signal names and hooks. */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libsimavr";
}

const char *__lsan_default_options(void);
const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}
#endif

static void log_nothing(G_GNUC_UNUSED avr_t *avr, G_GNUC_UNUSED const int level,
                        G_GNUC_UNUSED const char *format, G_GNUC_UNUSED va_list arguments)
{
}

/* simavr's own version waits in real time. It skips one cycle more than it says. */
static void count_sleep(avr_t *avr, avr_cycle_count_t cycles)
{
    struct mcu *mcu = avr->custom.data;
    mcu->asleep_cycles += cycles + 1;
}

/* Otherwise simavr polls INT0 and INT1 on every cycle for as long as they are low. */
static void disable_level_polling(avr_t *avr)
{
    avr_extint_set_strict_lvl_trig(avr, 0, false);
    avr_extint_set_strict_lvl_trig(avr, 1, false);
}

static avr_cycle_count_t alarm_cycle(const struct mcu *mcu)
{
    return (avr_cycle_count_t)fmax(mcu->alarm_s / mcu->cycle_s, (double)mcu->avr->cycle + 1);
}

static avr_cycle_count_t fire_alarm(G_GNUC_UNUSED avr_t *avr, G_GNUC_UNUSED avr_cycle_count_t when,
                                    void *context)
{
    struct mcu *mcu = context;
    mcu->alarm_s = mcu->alarm(mcu->alarm_context);
    return isfinite(mcu->alarm_s) ? alarm_cycle(mcu) : 0;
}

static void schedule_alarm(struct mcu *mcu)
{
    if (mcu->alarm && isfinite(mcu->alarm_s))
        avr_cycle_timer_register(mcu->avr, alarm_cycle(mcu) - mcu->avr->cycle, fire_alarm, mcu);
}

void mcu_set_alarm(struct mcu *mcu, double time_s, mcu_alarm *alarm, void *context)
{
    mcu->alarm_s = time_s;
    mcu->alarm = alarm;
    mcu->alarm_context = context;
    schedule_alarm(mcu);
}

static void handle_reset(avr_io_t *peripheral)
{
    struct mcu *mcu = (struct mcu *)peripheral;
    mcu->resets++;
    for (guint i = 0; i < mcu->attachments->len; i++) {
        const struct attachment *attachment =
            &g_array_index(mcu->attachments, struct attachment, i);
        if (attachment->reset)
            attachment->reset(attachment->state);
    }
    schedule_alarm(mcu); /* a reset clears simavr's timers */
}

static size_t ram_start(const avr_t *avr)
{
    return avr->ioend + 1U;
}

/* simavr 1.6 reports a store beyond RAM as a crash, and then carries it out all the same. */
static void widen_data_space(avr_t *avr)
{
    uint8_t *data = g_malloc0(UINT16_MAX + 1);
    memcpy(data, avr->data, avr->ramend + 1U);
    free(avr->data);
    avr->data = data;
}

static bool check_fit(const struct image *image, const avr_t *avr, GError **error)
{
    if (!avr)
        return fail(error, "%s: simavr has no model of the %s; build for another MCU", image->path,
                    image->chip);
    if (image->flash->len > avr->flashend + 1 || image->static_bytes > avr->ramend)
        return fail(error, "%s: too large for the %s; build for a larger MCU", image->path,
                    image->chip);
    return true;
}

struct mcu *mcu_new(const struct image *image, double error_ppm, GError **error)
{
    avr_global_logger_set(log_nothing);
    avr_t *avr = avr_make_mcu_by_name(image->chip);
    if (!check_fit(image, avr, error)) {
        free(avr);
        return NULL;
    }

    struct mcu *mcu = g_new0(struct mcu, 1);
    mcu->avr = avr;
    mcu->image = image;
    mcu->attachments = g_array_new(FALSE, FALSE, sizeof(struct attachment));
    mcu->cycle_s = 1 / (image->clock_hz * (1 + error_ppm * 1e-6));
    mcu->peripheral = (avr_io_t){.kind = "board", .reset = handle_reset};

    avr_init(avr);
    avr->frequency = image->clock_hz;
    avr->sleep = count_sleep;
    avr->custom.data = mcu;
    widen_data_space(avr);
    avr_register_io(avr, &mcu->peripheral);
    avr_loadcode(avr, image->flash->data, image->flash->len, 0);
    memset(avr->data + ram_start(avr), RAM_FILL, avr->ramend + 1U - ram_start(avr));
    return mcu;
}

void mcu_free(struct mcu *mcu)
{
    avr_terminate(mcu->avr);
    free(mcu->avr);
    for (guint i = 0; i < mcu->attachments->len; i++)
        g_free(g_array_index(mcu->attachments, struct attachment, i).state);
    g_array_unref(mcu->attachments);
    g_clear_error(&mcu->fault);
    g_free(mcu);
}

bool mcu_run_until(struct mcu *mcu, uint64_t cycle, GError **error)
{
    avr_t *avr = mcu->avr;
    disable_level_polling(avr); /* a reset undoes it */
    while (avr->cycle < cycle && !mcu->halted) {
        avr->run(avr);
        if (avr->state == cpu_Done)
            mcu_fault(mcu, "the firmware went to sleep with interrupts off");
        else if (avr->state != cpu_Running && avr->state != cpu_Sleeping)
            mcu_fault(mcu, "the firmware crashed");
    }
    if (mcu->fault)
        g_propagate_error(error, g_error_copy(mcu->fault));
    return !mcu->fault;
}

void mcu_fault(struct mcu *mcu, const char *format, ...)
{
    if (mcu->halted)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    fail(&mcu->fault, "%s: %s (cycle %" G_GUINT64_FORMAT ", address 0x%04x); fix the firmware",
         mcu->image->path, cause, mcu_cycle(mcu), mcu->avr->pc);
    mcu_halt(mcu);
}

void mcu_halt(struct mcu *mcu)
{
    mcu->halted = true;
}

void mcu_hang(struct mcu *mcu)
{
    const avr_int_table_t *table = &mcu->avr->interrupts;
    for (int i = 0; i < table->vector_count; i++)
        avr_regbit_clear(mcu->avr, table->vector[i]->enable);
}

uint64_t mcu_cycle(const struct mcu *mcu)
{
    return mcu->avr->cycle;
}

double mcu_time_s(const struct mcu *mcu)
{
    return (double)mcu->avr->cycle * mcu->cycle_s;
}

uint64_t mcu_awake_cycles(const struct mcu *mcu)
{
    return mcu->avr->cycle - mcu->asleep_cycles;
}

unsigned mcu_resets(const struct mcu *mcu)
{
    return mcu->resets;
}

size_t mcu_stack_bytes(const struct mcu *mcu)
{
    const avr_t *avr = mcu->avr;
    size_t deepest = ram_start(avr) + mcu->image->static_bytes;
    while (deepest <= avr->ramend && avr->data[deepest] == RAM_FILL)
        deepest++;
    return deepest > avr->ramend ? 0 : avr->ramend + 1U - deepest;
}

uint8_t mcu_peek(const struct mcu *mcu, uint16_t data_address)
{
    g_assert(data_address <= mcu->avr->ramend);
    return mcu->avr->data[data_address];
}

uint8_t *mcu_eeprom(struct mcu *mcu, size_t *size)
{
    const avr_eeprom_t *eeprom = (avr_eeprom_t *)mcu_find_peripheral(mcu, "eeprom");
    *size = eeprom->size;
    return eeprom->eeprom;
}

avr_t *mcu_avr(const struct mcu *mcu)
{
    return mcu->avr;
}

const char *mcu_chip(const struct mcu *mcu)
{
    return mcu->image->chip;
}

double mcu_cycle_s(const struct mcu *mcu)
{
    return mcu->cycle_s;
}

avr_io_t *mcu_find_peripheral(const struct mcu *mcu, const char *kind)
{
    avr_io_t *peripheral = mcu->avr->io_port;
    while (peripheral && g_strcmp0(peripheral->kind, kind) != 0)
        peripheral = peripheral->next;
    g_assert(peripheral);
    return peripheral;
}

void *mcu_attach(struct mcu *mcu, size_t size, void (*reset)(void *state))
{
    struct attachment attachment = {g_malloc0(size), reset};
    g_array_append_val(mcu->attachments, attachment);
    return attachment.state;
}
