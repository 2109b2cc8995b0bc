#include "core/base/parallel.h"

// The caller takes pieces too, and waits only for those that have begun. A helper that comes late,
// or never, therefore holds nothing up.
typedef struct {
    KwShareFunc *func;
    gpointer data;
    size_t count;
    int pieces;
    gint taken;
    int finished;
    GMutex mutex;
    GCond done;
} Loop;

static gint thread_count;
static void (*helper_hook)(void);

int kw_thread_count(void) {
    if (g_atomic_int_get(&thread_count) == 0) {
        const char *text = g_getenv("KNOTWORK_THREADS");
        guint64 count = 0;
        if (!text || !g_ascii_string_to_unsigned(text, 10, 1, G_MAXINT, &count, NULL))
            count = g_get_num_processors();
        kw_set_thread_count((int)count);
    }
    return g_atomic_int_get(&thread_count);
}

void kw_set_thread_count(int count) {
    g_atomic_int_set(&thread_count, CLAMP(count, 1, KW_MAX_PIECES));
}

void kw_set_helper_hook(void (*hook)(void)) {
    helper_hook = hook;
}

static void run_piece(const Loop *loop, int number) {
    loop->func((KwShare){number, loop->count * number / loop->pieces,
                         loop->count * (number + 1) / loop->pieces},
               loop->data);
}

static void take_pieces(Loop *loop) {
    int finished = 0;
    for (int next = 0; (next = g_atomic_int_add(&loop->taken, 1)) < loop->pieces; finished++)
        run_piece(loop, next);
    g_mutex_lock(&loop->mutex);
    loop->finished += finished;
    if (loop->finished == loop->pieces)
        g_cond_signal(&loop->done);
    g_mutex_unlock(&loop->mutex);
}

static void finalize(gpointer data) {
    Loop *loop = data;
    g_mutex_clear(&loop->mutex);
    g_cond_clear(&loop->done);
}

static void help(gpointer loop, gpointer unused G_GNUC_UNUSED) {
    if (helper_hook)
        helper_hook();
    take_pieces(loop);
    g_atomic_rc_box_release_full(loop, finalize);
}

// One more than a loop needs, to stand in for a caller that waits on a nested loop.
static GThreadPool *helpers(int count) {
    static GThreadPool *pool;
    if (g_once_init_enter(&pool))
        g_once_init_leave(&pool, g_thread_pool_new(help, NULL, count, true, NULL));
    if (g_thread_pool_get_max_threads(pool) < count)
        g_thread_pool_set_max_threads(pool, count, NULL);
    return pool;
}

static void share_out(const Loop *given, int threads) {
    Loop *loop = g_atomic_rc_box_dup(sizeof *given, (Loop *)given);
    g_mutex_init(&loop->mutex);
    g_cond_init(&loop->done);
    for (int i = 1; i < MIN(threads, loop->pieces); i++)
        g_thread_pool_push(helpers(threads), g_atomic_rc_box_acquire(loop), NULL);
    take_pieces(loop);
    g_mutex_lock(&loop->mutex);
    while (loop->finished < loop->pieces)
        g_cond_wait(&loop->done, &loop->mutex);
    g_mutex_unlock(&loop->mutex);
    g_atomic_rc_box_release_full(loop, finalize);
}

int kw_parallel_for(size_t count, size_t work, KwShareFunc *func, gpointer data) {
    const size_t least = MAX(KW_PIECE_WORK / MAX(work, 1), 1);
    const Loop loop = {.func = func,
                       .data = data,
                       .count = count,
                       .pieces = count > 0 ? (int)CLAMP(count / least, 1, KW_MAX_PIECES) : 0};
    const int threads = loop.pieces > 1 ? kw_thread_count() : 1;
    if (threads > 1)
        share_out(&loop, threads);
    for (int i = 0; threads == 1 && i < loop.pieces; i++)
        run_piece(&loop, i);
    return loop.pieces;
}
