#include "proposals.h"

#include "logic/completion.h"

/* ---- GtkSourceView asks for two kinds of object ---- */

/* NOLINTBEGIN(performance-no-int-to-ptr): in GObject's own macros */

#define PROPOSAL_TYPE limber_proposal_get_type()
G_DECLARE_FINAL_TYPE(LimberProposal, limber_proposal, LIMBER, PROPOSAL, GObject)

struct _LimberProposal { /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
    GObject parent;
    editor_proposal proposal;
};

G_DEFINE_FINAL_TYPE_WITH_CODE(LimberProposal, limber_proposal, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROPOSAL, NULL))

#define PROVIDER_TYPE limber_provider_get_type()
G_DECLARE_FINAL_TYPE(LimberProvider, limber_provider, LIMBER, PROVIDER, GObject)

struct _LimberProvider { /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
    GObject parent;
    const editor_script *script;
};

static void implement_provider(GtkSourceCompletionProviderInterface *interface);

G_DEFINE_FINAL_TYPE_WITH_CODE(LimberProvider, limber_provider, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROVIDER,
                                                    implement_provider))

/* NOLINTEND(performance-no-int-to-ptr) */

static void finalize_proposal(GObject *object) {
    g_free(LIMBER_PROPOSAL(object)->proposal.word);
    g_free(LIMBER_PROPOSAL(object)->proposal.markup);
    G_OBJECT_CLASS(limber_proposal_parent_class)->finalize(object);
}

static void limber_proposal_class_init(LimberProposalClass *class) {
    G_OBJECT_CLASS(class)->finalize = finalize_proposal;
}

static void limber_proposal_init(LimberProposal *self G_GNUC_UNUSED) {
}

static void limber_provider_class_init(LimberProviderClass *class G_GNUC_UNUSED) {
}

static void limber_provider_init(LimberProvider *self G_GNUC_UNUSED) {
}

/* ---- The provider ---- */

static editor_completion complete(const editor_script *script) {
    int place = 0;
    g_object_get(script->buffer, "cursor-position", &place, NULL);
    const size_t cursor = (size_t)(g_utf8_offset_to_pointer(script->text, place) - script->text);
    const editor *owner = script->owner;
    return editor_complete(script->text, cursor,
                           script == owner->movie_script ? editor_movie(owner) : NULL);
}

static gboolean is_trigger(GtkSourceCompletionProvider *provider G_GNUC_UNUSED,
                           const GtkTextIter *place G_GNUC_UNUSED, gunichar typed) {
    return typed == '<' || typed == ' ' || typed == '"' || typed == '\'';
}

static void refilter(GtkSourceCompletionProvider *provider,
                     GtkSourceCompletionContext *context G_GNUC_UNUSED, GListModel *model) {
    g_auto(editor_completion) completion = complete(LIMBER_PROVIDER(provider)->script);
    g_autoptr(GPtrArray) objects = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = 0; i < completion.proposals->len; i++) {
        const editor_proposal *one = &g_array_index(completion.proposals, editor_proposal, i);
        LimberProposal *object = g_object_new(PROPOSAL_TYPE, NULL);
        object->proposal =
            (editor_proposal){g_strdup(one->word), g_strdup(one->markup), one->back, one->help};
        g_ptr_array_add(objects, object);
    }
    g_list_store_splice(G_LIST_STORE(model), 0, g_list_model_get_n_items(model), objects->pdata,
                        objects->len);
}

static GListModel *populate(GtkSourceCompletionProvider *provider,
                            GtkSourceCompletionContext *context, GError **error G_GNUC_UNUSED) {
    GListModel *model = G_LIST_MODEL(g_list_store_new(GTK_SOURCE_TYPE_COMPLETION_PROPOSAL));
    refilter(provider, context, model);
    return model;
}

static void display(GtkSourceCompletionProvider *provider G_GNUC_UNUSED,
                    GtkSourceCompletionContext *context G_GNUC_UNUSED,
                    GtkSourceCompletionProposal *object, GtkSourceCompletionCell *cell) {
    const editor_proposal *proposal = &LIMBER_PROPOSAL(object)->proposal;
    const GtkSourceCompletionColumn column = gtk_source_completion_cell_get_column(cell);
    const char *help =
        column == GTK_SOURCE_COMPLETION_COLUMN_COMMENT && *proposal->help ? proposal->help : NULL;
    gtk_source_completion_cell_set_text(
        cell, column == GTK_SOURCE_COMPLETION_COLUMN_TYPED_TEXT ? proposal->word : help);
}

static void show_values(void *view) {
    gtk_source_completion_show(gtk_source_view_get_completion(view));
    g_object_unref(view);
}

/* An attribute's name leaves the cursor between its quotes, where its values are offered next. */
static void activate(GtkSourceCompletionProvider *provider,
                     GtkSourceCompletionContext *context G_GNUC_UNUSED,
                     GtkSourceCompletionProposal *object) {
    const editor_script *script = LIMBER_PROVIDER(provider)->script;
    const editor_proposal *proposal = &LIMBER_PROPOSAL(object)->proposal;
    g_auto(editor_completion) completion = complete(script);
    GtkTextIter start;
    GtkTextIter end;
    gtk_text_buffer_get_iter_at_offset(script->buffer, &start,
                                       (int)g_utf8_strlen(script->text, (gssize)completion.start));
    gtk_text_buffer_get_iter_at_mark(script->buffer, &end,
                                     gtk_text_buffer_get_insert(script->buffer));
    gtk_text_buffer_begin_user_action(script->buffer);
    gtk_text_buffer_delete(script->buffer, &start, &end);
    gtk_text_buffer_insert(script->buffer, &start, proposal->markup, -1);
    gtk_text_buffer_end_user_action(script->buffer);
    gtk_text_iter_backward_chars(&start, proposal->back);
    gtk_text_buffer_place_cursor(script->buffer, &start);
    if (proposal->back > 0) {
        g_idle_add_once(show_values, g_object_ref(script->view));
    }
}

static void implement_provider(GtkSourceCompletionProviderInterface *interface) {
    interface->is_trigger = is_trigger;
    interface->populate = populate;
    interface->refilter = refilter;
    interface->display = display;
    interface->activate = activate;
}

void proposals_attach(editor_script *script) {
    g_autoptr(LimberProvider) provider = g_object_new(PROVIDER_TYPE, NULL);
    provider->script = script;
    GtkSourceCompletion *completion = gtk_source_view_get_completion(GTK_SOURCE_VIEW(script->view));
    g_object_set(completion, "show-icons", FALSE, "select-on-show", TRUE, "page-size", 8, NULL);
    gtk_source_completion_add_provider(completion, GTK_SOURCE_COMPLETION_PROVIDER(provider));
}
