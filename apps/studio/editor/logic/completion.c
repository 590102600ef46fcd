#include "completion.h"

#include "markup.h"
#include "values.h"

#include <string.h>

#define NAME_ENDS " \t\r\n<>/=\"'"

/* ---- Where the cursor is ---- */

typedef struct open_tag {
    const lmb_element_rule *rule; /* NULL if there is no such element */
    int number;                   /* among its parent's children */
    int child_count;
} open_tag;

typedef struct context {
    open_tag open[LMB_MAX_XML_DEPTH + 2]; /* the first stands for the document */
    int depth;
    const char *tag;   /* the "<" of the one that the cursor is in, or NULL */
    const char *quote; /* that opens the value that the cursor is in, or NULL */
} context;

static const lmb_element_rule *rule_at(const context *self, const char *tag) {
    const lmb_element_rule *parent = self->open[self->depth].rule;
    g_autofree char *name = g_strndup(tag + 1, strcspn(tag + 1, NAME_ENDS));
    return lmb_rule_for(name, parent ? parent->name : NULL);
}

static void end_tag(context *self, const char *end) {
    if (self->tag[1] == '/') {
        self->depth -= self->depth > 0;
    } else if (self->tag[1] != '?' && self->tag[1] != '!') {
        const open_tag tag = {rule_at(self, self->tag), self->open[self->depth].child_count++, 0};
        if (end[-1] != '/' && self->depth <= LMB_MAX_XML_DEPTH) {
            self->open[++self->depth] = tag;
        }
    }
    self->tag = NULL;
}

/* False in a comment. */
static bool scan(context *self, const char *text, const char *cursor) {
    for (const char *at = text; at < cursor; at++) {
        if (strncmp(at, "<!--", 4) == 0) {
            at = strstr(at, "-->");
            if (!at || at + 2 >= cursor) {
                return false;
            }
        } else if (*at == '<') { /* even in a value, which cannot hold one and so was left open */
            self->tag = at;
            self->quote = NULL;
        } else if (self->quote) {
            self->quote = *at == *self->quote ? NULL : self->quote;
        } else if (self->tag && (*at == '"' || *at == '\'')) {
            self->quote = at;
        } else if (self->tag && *at == '>') {
            end_tag(self, at);
        }
    }
    return true;
}

static const lmb_xml_element *child_numbered(const lmb_xml_element *parent, int number,
                                             const lmb_element_rule *rule) {
    const lmb_xml_element *child = parent->first_child;
    for (; child && number > 0; number--) {
        child = child->next;
    }
    return child && rule && lmb_xml_is(child, rule->name) ? child : NULL;
}

/* The movie's element that stands where the cursor's tag does, or else the nearest around that. */
static const lmb_xml_element *find_in(const lmb_movie *movie, const context *self) {
    const lmb_xml_element *found = movie ? lmb_movie_describe(movie)->root : NULL;
    for (int depth = 2; found && depth <= self->depth + 1; depth++) {
        const lmb_xml_element *child =
            depth <= self->depth
                ? child_numbered(found, self->open[depth].number, self->open[depth].rule)
                : child_numbered(found, self->open[self->depth].child_count,
                                 rule_at(self, self->tag));
        if (!child) {
            break;
        }
        found = child;
    }
    return found;
}

/* ---- Proposals ---- */

typedef struct gathering {
    GArray *proposals;
    char *typed; /* in lower case */
    guint leader_count;
} gathering;

static void clear_proposal(void *data) {
    const editor_proposal *proposal = data;
    g_free(proposal->word);
    g_free(proposal->markup);
}

static void propose(gathering *self, const char *word, const char *markup, int back,
                    const char *help) {
    g_autofree char *lower = g_utf8_casefold(word, -1);
    const char *match = strstr(lower, self->typed);
    if (match) {
        const editor_proposal proposal = {g_strdup(word), g_strdup(markup), back, help};
        g_array_insert_vals(self->proposals,
                            match == lower ? self->leader_count++ : self->proposals->len, &proposal,
                            1);
    }
}

static void propose_elements(gathering *self, const context *where) {
    static const char *const roots[] = {"movie", "route", NULL};
    const lmb_element_rule *parent = where->open[where->depth].rule;
    const char *const *names = where->depth == 0 ? roots : parent ? parent->children : roots + 2;
    for (; *names; names++) {
        propose(self, *names, *names, 0, lmb_rule_for(*names, parent ? parent->name : NULL)->help);
    }
}

/* Whether the tag has that attribute, or a rival of it. */
static bool is_spoken_for(const lmb_element_rule *rule, const char *tag, const char *name) {
    g_autofree char *whole = g_strndup(tag, 1 + strcspn(tag + 1, "<>"));
    for (int i = 0; i < rule->attribute_count; i++) {
        const char *other = rule->attributes[i].name;
        if (g_str_equal(other, name) || lmb_are_rivals(rule, name, other)) {
            g_autofree char *pattern = g_strdup_printf("\\s%s\\s*=", other);
            if (g_regex_match_simple(pattern, whole, 0, 0)) {
                return true;
            }
        }
    }
    return false;
}

static void propose_attributes(gathering *self, const lmb_element_rule *rule, const char *tag) {
    for (int i = 0; i < rule->attribute_count; i++) {
        const lmb_attribute_rule *attribute = &rule->attributes[i];
        g_autofree char *markup = g_strconcat(attribute->name, "=\"\"", NULL);
        if (!is_spoken_for(rule, tag, attribute->name)) {
            propose(self, attribute->name, markup, 1, attribute->help);
        }
    }
}

static const char *word_start(const char *tag, const char *end) {
    while (end > tag && !strchr(NAME_ENDS, end[-1])) {
        end--;
    }
    return end;
}

static void propose_values(gathering *self, const context *where, const lmb_element_rule *rule,
                           const lmb_movie *movie) {
    const char *end = where->quote;
    while (end > where->tag && strchr("= \t\r\n", end[-1])) {
        end--;
    }
    const char *start = word_start(where->tag, end);
    g_autofree char *name = g_strndup(start, (size_t)(end - start));
    const lmb_attribute_rule *attribute = lmb_attribute_rule_for(rule, name);
    g_auto(GStrv) words =
        attribute ? editor_suggest(movie, find_in(movie, where), attribute) : NULL;
    for (char **word = words; word && *word; word++) {
        g_autofree char *markup = g_markup_escape_text(*word, -1);
        propose(self, *word, markup, 0, "");
    }
}

editor_completion editor_complete(const char *text, size_t cursor, const lmb_movie *movie) {
    editor_completion completion = {cursor, g_array_new(FALSE, FALSE, sizeof(editor_proposal))};
    g_array_set_clear_func(completion.proposals, clear_proposal);
    context where = {0};
    if (!scan(&where, text, text + cursor) || !where.tag) {
        return completion;
    }
    const char *start = where.quote ? where.quote + 1 : word_start(where.tag, text + cursor);
    g_autofree char *typed = g_utf8_casefold(start, text + cursor - start);
    gathering found = {completion.proposals, typed, 0};
    const lmb_element_rule *rule = rule_at(&where, where.tag);
    const lmb_element_rule *parent = where.open[where.depth].rule;
    completion.start = (size_t)(start - text);
    if (start == where.tag + 1) {
        propose_elements(&found, &where);
    } else if (start == where.tag + 2 && where.tag[1] == '/' && parent) {
        g_autofree char *markup = g_strconcat(parent->name, ">", NULL);
        propose(&found, parent->name, markup, 0, "");
    } else if (rule && where.quote) {
        propose_values(&found, &where, rule, movie);
    } else if (rule && g_ascii_isspace(start[-1])) {
        propose_attributes(&found, rule, where.tag);
    }
    return completion;
}

void editor_completion_clear(editor_completion *completion) {
    g_clear_pointer(&completion->proposals, g_array_unref);
}
