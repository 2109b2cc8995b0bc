#include "core/project/mesh-transfer.h"

// A share of a source control point in a target one.
typedef struct {
    int row, column;
    double weight;
} Term;

// The elements of a target function agree on its coefficient in a source function if it holds that
// in both directions, or if it holds it in one, with the coefficient 0.
static void relate(KwTMeshTransfer *transfer, int row, int column, GArray *terms) {
    const KwFactor *const *target = transfer->target->functions[row].factors;
    const KwFactor *const *source = transfer->source->functions[column].factors;
    Term term = {row, column, 1};
    KwLack lack = {.function = -1};
    for (int d = 0; d < 2 && term.weight != 0; d++) {
        KwLack here = {.function = row, .d = d};
        if (kw_factor_holds(target[d], source[d], &here.knot, &here.multiplicity))
            term.weight *= kw_factor_coefficient(target[d], source[d]);
        else
            lack = here;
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

static int compare_rows(gconstpointer a, gconstpointer b) {
    return ((const Term *)a)->row - ((const Term *)b)->row;
}

static void add_rows(KwTMeshTransfer *transfer, GArray *terms) {
    g_array_sort(terms, compare_rows);
    g_autoptr(GArray) columns = g_array_new(false, false, sizeof(int));
    g_autoptr(GArray) weights = g_array_new(false, false, sizeof(double));
    guint next = 0;
    for (int row = 0; row < transfer->target->count; row++) {
        if (next == terms->len || g_array_index(terms, Term, next).row != row) {
            g_assert(transfer->twins[row] >= 0); // the source's functions sum to 1
            kw_operator_add_copy(transfer->op, transfer->twins[row]);
            continue;
        }
        g_array_set_size(columns, 0);
        g_array_set_size(weights, 0);
        if (transfer->twins[row] >= 0) {
            g_array_append_val(columns, transfer->twins[row]);
            g_array_append_vals(weights, (const double[]){1}, 1);
        }
        for (; next < terms->len && g_array_index(terms, Term, next).row == row; next++) {
            g_array_append_val(columns, g_array_index(terms, Term, next).column);
            g_array_append_val(weights, g_array_index(terms, Term, next).weight);
        }

        kw_operator_add_terms(transfer->op, &g_array_index(columns, int, 0),
                              &g_array_index(weights, double, 0),
                              transfer->reached[row] ? 1 : (int)columns->len);
    }
}

KwTMeshTransfer *kw_tmesh_transfer_new(const KwSpace *source, const KwSpace *target) {
    KwTMeshTransfer *transfer = g_new(KwTMeshTransfer, 1);
    *transfer = (KwTMeshTransfer){
        .source = source->mesh,
        .target = target->mesh,
        .twins = kw_tmesh_basis_twins(target->mesh, source->mesh),
        .lost = g_new(bool, source->mesh->count),
        .reached = g_new0(bool, target->mesh->count),
        .lacks = g_array_new(false, false, sizeof(KwLack)),
        .op = kw_operator_new(NULL, KW_ROWS_POINTS),
    };
    for (int i = 0; i < source->mesh->count; i++)
        transfer->lost[i] = true;
    for (int i = 0; i < target->mesh->count; i++)
        if (transfer->twins[i] >= 0)
            transfer->lost[transfer->twins[i]] = false;

    g_autoptr(GArray) terms = g_array_new(false, false, sizeof(Term));
    g_autoptr(GArray) found = kw_found_new();
    for (int column = 0; column < source->mesh->count; column++) {
        if (!transfer->lost[column])
            continue;
        const KwArea support = kw_tmesh_function_support(&source->mesh->functions[column]);
        kw_tmesh_basis_find(target->mesh, &support, found);
        for (guint i = 0; i < found->len; i++)
            if (!transfer->reached[kw_found_at(found, i)])
                relate(transfer, kw_found_at(found, i), column, terms);
    }
    add_rows(transfer, terms);
    return transfer;
}

void kw_tmesh_transfer_free(KwTMeshTransfer *transfer) {
    g_free(transfer->twins);
    g_free(transfer->lost);
    g_free(transfer->reached);
    g_array_unref(transfer->lacks);
    kw_operator_free(transfer->op);
    g_free(transfer);
}
