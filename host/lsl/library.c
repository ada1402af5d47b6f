#include "lsl/library.h"

#include <gmodule.h>
#include <string.h>

#include "os/clock.h"

#define VARIABLE     "RADIOEEG_LIBLSL"
#define WHERE_TO_GET "https://github.com/sccn/liblsl/releases"

#define QUICK_READING_US 200 /* a slower reading of both clocks was interrupted */
#define MOST_READINGS    5   /* after which a slow one is accepted */

struct liblsl liblsl;

static const char *const FILE_NAMES[] = {"liblsl.so", "liblsl.so.2",  "liblsl64.so",
                                         "lsl.dll",   "liblsl64.dll", NULL};

#define CALL(name)                                                                                 \
    {                                                                                              \
        "lsl_" #name, &liblsl.name                                                                 \
    }
static const struct {
    const char *name;
    void *slot;
} CALLS[] = {
    CALL(local_clock),
    CALL(destroy_string),
    CALL(create_streaminfo),
    CALL(streaminfo_from_xml),
    CALL(destroy_streaminfo),
    CALL(get_name),
    CALL(get_type),
    CALL(get_source_id),
    CALL(get_hostname),
    CALL(get_uid),
    CALL(get_channel_count),
    CALL(get_channel_format),
    CALL(get_nominal_srate),
    CALL(get_xml),
    CALL(get_desc),
    CALL(append_child),
    CALL(append_child_value),
    CALL(create_outlet),
    CALL(destroy_outlet),
    CALL(have_consumers),
    CALL(push_sample_ftp),
    CALL(push_sample_strtp),
    CALL(create_continuous_resolver),
    CALL(destroy_continuous_resolver),
    CALL(resolver_results),
    CALL(create_inlet),
    CALL(destroy_inlet),
    CALL(get_fullinfo),
    CALL(open_stream),
    CALL(time_correction),
    CALL(pull_sample_d),
    CALL(pull_sample_str),
};
G_STATIC_ASSERT(G_N_ELEMENTS(CALLS) * sizeof(void *) == sizeof liblsl);

static GModule *open_file(const char *path, GError **error)
{
    GModule *module = g_module_open(path, G_MODULE_BIND_LOCAL);
    if (!module)
        fail(error, "%s: cannot be loaded (%s); get the liblsl for this system from " WHERE_TO_GET,
             path, g_module_error());
    return module;
}

static GModule *open_named(const char *name, GError **error)
{
    g_autofree char *path = g_canonicalize_filename(name, NULL);
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return open_file(path, error);
    fail(error,
         "%s: is no file, but " VARIABLE " names it as liblsl; get liblsl from " WHERE_TO_GET
         ", and name its .so or .dll file",
         name);
    return NULL;
}

/* The system's message then starts with that name, and else with a library that this one needs. */
static bool is_absent(const char *name)
{
    const char *reason = g_module_error();
    return !reason || g_str_has_prefix(reason + (*reason == '\''), name);
}

/* The system looks in its usual places, which on Windows begin with the program's folder. */
static GModule *find(GError **error)
{
    const char *named = g_getenv(VARIABLE);
    if (named && *named)
        return open_named(named, error);
    for (const char *const *name = FILE_NAMES; *name; name++) {
        g_autoptr(GError) problem = NULL;
        GModule *module = open_file(*name, &problem);
        if (module || (!is_absent(*name) && pass_on(g_steal_pointer(&problem), error)))
            return module;
    }
    fail(error, "Lab Streaming Layer needs the library liblsl; get it from " WHERE_TO_GET
                ", then install it (on Windows, put lsl.dll beside this program) or name its file "
                "in " VARIABLE);
    return NULL;
}

static bool bind_calls(GModule *module, GError **error)
{
    for (size_t i = 0; i < G_N_ELEMENTS(CALLS); i++) {
        void *address;
        if (!g_module_symbol(module, CALLS[i].name, &address))
            return fail(error, "%s: is not liblsl, as it has no %s; get liblsl from " WHERE_TO_GET,
                        g_module_name(module), CALLS[i].name);
        memcpy(CALLS[i].slot, &address, sizeof address);
    }
    return true;
}

bool liblsl_load(GError **error)
{
    static GMutex lock;
    static GModule *module;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    if (!module && (module = find(error)) && !bind_calls(module, error))
        g_clear_pointer(&module, g_module_close);
    return module != NULL;
}

double liblsl_clock_offset_s(void)
{
    for (int readings = 1;; readings++) {
        int64_t before_us = clock_now_us();
        double theirs_s = liblsl.local_clock();
        int64_t took_us = clock_now_us() - before_us;
        if (took_us <= QUICK_READING_US || readings == MOST_READINGS)
            return ((double)before_us + (double)took_us / 2) * 1e-6 - theirs_s;
    }
}
