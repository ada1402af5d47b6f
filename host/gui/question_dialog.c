/* The model's question, for as long as it has one. */
#include "gui/part.h"
#include "gui/widgets.h"

struct question_dialog {
    struct part part;
    GtkWidget *dialog, *no, *yes; /* NULL unless it is showing */
};

static void on_response(struct question_dialog *self, int response)
{
    gtk_window_destroy(GTK_WINDOW(g_steal_pointer(&self->dialog)));
    model_answer(self->part.model, response == GTK_RESPONSE_ACCEPT);
}

static void make_dialog(struct question_dialog *self, const struct question *question)
{
    self->dialog = gtk_message_dialog_new(self->part.frame, GTK_DIALOG_MODAL, GTK_MESSAGE_QUESTION,
                                          GTK_BUTTONS_NONE, NULL);
    GtkDialog *dialog = GTK_DIALOG(self->dialog);
    self->no = gtk_dialog_add_button(dialog, question->no, GTK_RESPONSE_CANCEL);
    self->yes = gtk_dialog_add_button(dialog, question->yes, GTK_RESPONSE_ACCEPT);
    gtk_dialog_set_default_response(dialog, GTK_RESPONSE_CANCEL);
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_response), self);
}

static void set_text(GtkWidget *dialog, const char *property, const char *text)
{
    g_autofree char *shown = NULL;
    g_object_get(dialog, property, &shown, NULL);
    if (g_strcmp0(shown, text) != 0)
        g_object_set(dialog, property, text, NULL);
}

static void update(struct part *part)
{
    struct question_dialog *self = (struct question_dialog *)part;
    const struct question *question = &part->model->question;
    if (!question->action) {
        if (self->dialog)
            gtk_window_destroy(GTK_WINDOW(g_steal_pointer(&self->dialog)));
        return;
    }
    bool is_new = !self->dialog;
    if (is_new)
        make_dialog(self, question);
    set_text(self->dialog, "secondary-text", question->detail);
    set_text(self->dialog, "text", question->heading);
    button_set_label(self->no, question->no);
    button_set_label(self->yes, question->yes);
    if (is_new)
        gtk_window_present(GTK_WINDOW(self->dialog));
}

struct part *question_dialog_new(struct model *model, GtkWindow *frame)
{
    return part_new(sizeof(struct question_dialog), model, frame, update);
}
