#include "os/process.h"

#include <glib.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>

struct child {
    GPid id; /* 0 once it has ended */
};

void process_begin(void)
{
    signal(SIGXFSZ, SIG_IGN);
}

void process_survive_closed_pipes(void)
{
    signal(SIGPIPE, SIG_IGN);
}

char *process_sibling(const char *name)
{
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(self ? self : ".");
    return g_build_filename(folder, name, NULL);
}

static void end_with_parent(G_GNUC_UNUSED void *unused)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

struct child *child_start(char **arguments)
{
    struct child *child = g_new0(struct child, 1);
    if (!g_spawn_async(NULL, arguments, NULL,
                       G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDERR_TO_DEV_NULL, end_with_parent,
                       NULL, &child->id, NULL))
        g_clear_pointer(&child, g_free);
    return child;
}

bool child_has_ended(struct child *child)
{
    if (child->id && waitpid(child->id, NULL, WNOHANG) != 0)
        child->id = 0;
    return child->id == 0;
}

void child_kill(struct child *child)
{
    if (child->id) {
        kill(child->id, SIGKILL);
        waitpid(child->id, NULL, 0);
    }
    g_free(child);
}
