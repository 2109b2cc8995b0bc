#include "core/project/tspline/transfer.h"

#include "core/tmesh/memo.h"

#include <string.h>

// A share of a source control point in a target one.
typedef struct {
    int row, column;
    double weight;
} Term;

// How a target factor stands to a source factor; see kw_factor_holds().
typedef struct {
    bool holds;
    int multiplicity;
    double knot, coefficient;
} Relation;

static Relation relation_of(KwMemo *memo, const KwFactor *target, const KwFactor *source) {
    bool known = false;
    Relation *relation = kw_memo_recall(memo, (KwMemoKey){target, source->number, 0}, &known);
    if (!known) {
        *relation = (Relation){0};
        relation->holds = kw_factor_holds(target, source, &relation->knot, &relation->multiplicity);
        relation->coefficient = relation->holds ? kw_factor_coefficient(target, source) : 1;
    }
    return *relation;
}

// The elements of a target function agree on its coefficient in a source function if it holds that
// in both directions, or if it holds it in one, with the coefficient 0.
static void relate(KwTMeshTransfer *transfer, KwMemo *const memos[2], int row, int column,
                   GArray *terms) {
    const KwFactor *const *target = transfer->target->functions[row].factors;
    const KwFactor *const *source = transfer->source->functions[column].factors;
    Term term = {row, column, 1};
    KwLack lack = {.function = -1};
    for (int d = 0; d < 2 && term.weight != 0; d++) {
        const Relation relation = relation_of(memos[d], target[d], source[d]);
        term.weight *= relation.coefficient;
        if (!relation.holds)
            lack = (KwLack){row, d, relation.multiplicity, relation.knot};
    }
    if (term.weight == 0)
        return;
    g_array_append_val(terms, term);
    if (lack.function >= 0) {
        transfer->reached[row] = transfer->lossy = true;
        if (lack.multiplicity > 0)
            g_array_append_val(transfer->lacks, lack);
    }
}

// The terms are sorted by counting: `ends` first holds where each row starts.
static void add_rows(KwTMeshTransfer *transfer, const GArray *terms) {
    const int rows = transfer->target->count;
    g_autofree guint *ends = g_new0(guint, rows + 1);
    for (guint i = 0; i < terms->len; i++)
        ends[g_array_index(terms, Term, i).row + 1]++;
    for (int row = 0; row < rows; row++)
        ends[row + 1] += ends[row];
    g_autofree int *columns = g_new0(int, terms->len + 1);
    g_autofree double *weights = g_new0(double, terms->len + 1);
    for (guint i = 0; i < terms->len; i++) {
        const Term *term = &g_array_index(terms, Term, i);
        columns[ends[term->row]] = term->column;
        weights[ends[term->row]++] = term->weight;
    }

    for (int row = 0; row < rows; row++) {
        const guint first = row > 0 ? ends[row - 1] : 0;
        const int count = (int)(ends[row] - first);
        if (transfer->twins[row] >= 0 || transfer->reached[row] || count == 0)
            kw_operator_add_copy(transfer->op,
                                 transfer->twins[row] >= 0 ? transfer->twins[row] : columns[first]);
        else
            kw_operator_add_terms(transfer->op, columns + first, weights + first, count);
    }
}

KwTMeshTransfer *kw_tmesh_transfer_new(const KwSpace *source, const KwSpace *target,
                                       const bool *wanted, GCancellable *cancellable,
                                       GError **error) {
    g_autoptr(KwTMeshTransfer) transfer = g_new(KwTMeshTransfer, 1);
    *transfer = (KwTMeshTransfer){
        .source = source->tspline,
        .target = target->tspline,
        .twins = kw_tmesh_basis_twins(target->tspline, source->tspline),
        .reached = g_new0(bool, target->tspline->count),
        .lacks = g_array_new(false, false, sizeof(KwLack)),
        .op = kw_operator_new(NULL, KW_ROWS_POINTS),
    };
    g_autofree bool *kept = g_new0(bool, source->tspline->count);
    KwArea around = KW_NO_AREA;
    for (int i = 0; i < target->tspline->count; i++) {
        if (transfer->twins[i] >= 0)
            kept[transfer->twins[i]] = true;
        if (wanted && wanted[i])
            around =
                kw_areas_hull(around, kw_tmesh_function_support(&target->tspline->functions[i]));
    }
    g_autoptr(GArray) columns = kw_found_new();
    if (wanted)
        kw_tmesh_basis_find(source->tspline, &around, columns);

    g_autoptr(GArray) terms = g_array_new(false, false, sizeof(Term));
    g_autoptr(GArray) found = kw_found_new();
    KwMemo *memos[] = {kw_memo_new(sizeof(Relation)), kw_memo_new(sizeof(Relation))};
    for (int k = 0; k < (wanted ? (int)columns->len : source->tspline->count); k++) {
        const int column = wanted ? kw_found_at(columns, k) : k;
        if (kept[column] || g_cancellable_is_cancelled(cancellable))
            continue;
        const KwArea support = kw_tmesh_function_support(&source->tspline->functions[column]);
        kw_tmesh_basis_find(target->tspline, &support, found);
        for (guint i = 0; i < found->len; i++)
            if (!transfer->reached[kw_found_at(found, i)] &&
                (!wanted || wanted[kw_found_at(found, i)]))
                relate(transfer, memos, kw_found_at(found, i), column, terms);
    }
    kw_memo_free(memos[0]);
    kw_memo_free(memos[1]);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    add_rows(transfer, terms);
    return g_steal_pointer(&transfer);
}

void kw_tmesh_transfer_free(KwTMeshTransfer *transfer) {
    g_free(transfer->twins);
    g_free(transfer->reached);
    g_array_unref(transfer->lacks);
    kw_operator_free(transfer->op);
    g_free(transfer);
}

KwSpline *kw_tmesh_transfer_apply(const KwTMeshTransfer *transfer, const KwSpline *source,
                                  const KwSpace *target) {
    g_auto(KwNet) net = kw_net_of(source);
    KwNet carried = kw_operator_apply(transfer->op, &net, 0);
    KwSpline *result = kw_net_to_spline(&carried, target);
    // Multiplying by a weight and dividing again can change the last bit of a copied point.
    const size_t width = source->dimension;
    for (int i = 0; source->weights && i < target->tspline->count; i++) {
        const int copied = kw_operator_copied(transfer->op, i);
        if (copied >= 0)
            memcpy(result->points + i * width, source->points + copied * width,
                   width * sizeof(double));
    }
    return result;
}
