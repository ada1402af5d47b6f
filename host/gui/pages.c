/* The report and the hypnogram of the recording in view: made on a thread, shown, and saved. */
#include <glib/gstdio.h>

#include "gui/widgets.h"
#include "gui/window.h"
#include "os/outfile.h"
#include "report/page.h"
#include "view/page_job.h"

/* What a page was made from, so that saving it can make the same again. */
struct page {
    struct window *window;
    const char *title, *suffix;
    job_fn *make;
    char *input, *channels;
    struct source_options options;
};

struct page_work {
    struct job *job;
    struct page *page;
    char *output, *scratch_folder; /* the folder is NULL when saving */
};

static void clear_page(void *data)
{
    struct page *page = data;
    g_free(page->input);
    g_free(page->channels);
}

static void release_page(void *page)
{
    g_rc_box_release_full(page, clear_page);
}

static bool end_work(struct page_work *work, GError **error)
{
    return !work->job || job_finish(g_steal_pointer(&work->job), NULL, error);
}

void pages_cancel(struct window *window)
{
    struct page_work *work = g_steal_pointer(&window->page_work);
    if (!work)
        return;
    end_work(work, NULL);
    if (work->scratch_folder) {
        g_unlink(work->output);
        g_rmdir(work->scratch_folder);
    }
    release_page(work->page);
    g_free(work->scratch_folder);
    g_free(work->output);
    g_free(work);
}

static void start_work(struct page *page, char *output, char *scratch_folder)
{
    pages_cancel(page->window);
    struct page_work *work = page->window->page_work = g_new(struct page_work, 1);
    *work = (struct page_work){job_start(page->input, &page->options, page->make, output),
                               g_rc_box_acquire(page), output, scratch_folder};
}

static void on_save_chosen(GtkNativeDialog *dialog, int response, struct page *page)
{
    g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog));
    const char *path = response == GTK_RESPONSE_ACCEPT && file ? g_file_peek_path(file) : NULL;
    if (path && path_is_page(path) && !paths_are_one_file(path, page->input))
        start_work(page, g_strdup(path), NULL);
    else if (path)
        banner_show(page->window, BANNER_PROBLEM,
                    "%s: not saved; end the name with .pdf, .png or .svg", path);
    release_page(page);
    g_object_unref(dialog);
}

static void on_save(GtkWidget *button, struct page *page)
{
    GtkFileChooserNative *dialog = gtk_file_chooser_native_new(
        "Save as PDF, PNG or SVG", GTK_WINDOW(gtk_widget_get_root(button)),
        GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
    g_autofree char *stem = g_filename_display_basename(page->input);
    if (strrchr(stem, '.'))
        *strrchr(stem, '.') = '\0';
    g_autofree char *name = g_strconcat(stem, page->suffix, NULL);
    files_start_beside_current(page->window, GTK_FILE_CHOOSER(dialog));
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), name);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    g_signal_connect(dialog, "response", G_CALLBACK(on_save_chosen), g_rc_box_acquire(page));
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

static void show_page(struct page *page, const char *picture)
{
    GtkWindow *parent = page->window->frame;
    GtkWindow *frame = g_object_new(GTK_TYPE_WINDOW, "title", page->title, "transient-for", parent,
                                    "destroy-with-parent", TRUE, NULL);
    int height = gtk_widget_get_height(GTK_WIDGET(parent));
    gtk_window_set_default_size(frame, (height - 44) * 1414 / 1000, height);
    g_object_set_data_full(G_OBJECT(frame), "page", g_rc_box_acquire(page), release_page);

    GtkWidget *save = gtk_button_new_with_mnemonic("_Save…"),
              *close = gtk_button_new_with_mnemonic("_Close");
    g_signal_connect(save, "clicked", G_CALLBACK(on_save), page);
    g_signal_connect_swapped(close, "clicked", G_CALLBACK(gtk_window_destroy), frame);
    GtkBox *bar = toolbar_new(), *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    toolbar_add_space(bar);
    gtk_box_append(bar, save);
    gtk_box_append(bar, close);
    g_autoptr(GdkTexture) texture = gdk_texture_new_from_filename(picture, NULL);
    gtk_box_append(box, g_object_new(GTK_TYPE_PICTURE, "paintable", texture, "vexpand", TRUE,
                                     "alternative-text", page->title, NULL));
    gtk_box_append(box, GTK_WIDGET(bar));
    gtk_window_set_child(frame, GTK_WIDGET(box));
    gtk_window_present(frame);
}

static void make_page(struct window *window, struct page wanted, bool of_chosen_channel)
{
    g_autoptr(GError) error = NULL;
    char *folder = g_dir_make_tmp("radioeeg-XXXXXX", &error);
    if (!folder) {
        banner_show(window, BANNER_PROBLEM, "%s", error->message);
        return;
    }
    struct page *page = g_rc_box_dup(sizeof wanted, &wanted);
    page->window = window;
    page->input = g_strdup(window->path);
    page->channels =
        of_chosen_channel ? g_strdup_printf("%zu", window->dashboard.channel + 1) : NULL;
    page->options =
        (struct source_options){.rate_hz = window->given.rate_hz, .channels = page->channels};
    start_work(page, g_build_filename(folder, "page.png", NULL), folder);
    release_page(page);
}

/* Until the user chooses another than the first, each page picks its channels by itself. */
void pages_report(struct window *window)
{
    make_page(window, (struct page){.title = "Report", .suffix = "-report.pdf", .make = report_job},
              window->dashboard.channel > 0);
}

void pages_hypnogram(struct window *window)
{
    make_page(window,
              (struct page){.title = "Sleep Stages", .suffix = "-sleep.pdf", .make = hypnogram_job},
              window->dashboard.channel > 0);
}

double pages_fraction(const struct window *window)
{
    return job_fraction(window->page_work->job);
}

void pages_tick(struct window *window)
{
    struct page_work *work = window->page_work;
    if (!work || !job_is_done(work->job))
        return;
    g_autoptr(GError) error = NULL;
    if (!end_work(work, &error))
        banner_show(window, BANNER_PROBLEM, "%s", error->message);
    else if (work->scratch_folder)
        show_page(work->page, work->output);
    else
        banner_show(window, BANNER_NEWS, "Saved %s", work->output);
    pages_cancel(window);
}
