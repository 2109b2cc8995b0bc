#include "render/gl/buffers.h"

#include "render/scene/nets.h"

#include <epoxy/gl.h>

// Long enough for the committed shape to outlast a glance at a preview.
enum {
    KEPT_FRAMES = 3
};

typedef struct {
    GLuint array, buffers[2];
    GLsizei indices;
} Mesh;

typedef struct {
    Mesh meshes[KW_LAYERS + 1]; // the triangles last
    int idle;                   // frames since it was drawn
} Entry;

struct KwBuffers {
    GHashTable *entries; // from KwDrawable, which it keeps alive, to Entry
};

static void clear_mesh(Mesh *mesh) {
    if (mesh->array) {
        glDeleteVertexArrays(1, &mesh->array);
        glDeleteBuffers(2, mesh->buffers);
    }
}

static void free_entry(gpointer data) {
    Entry *entry = data;
    for (size_t i = 0; i < G_N_ELEMENTS(entry->meshes); i++)
        clear_mesh(&entry->meshes[i]);
    g_free(entry);
}

KwBuffers *kw_buffers_new(void) {
    KwBuffers *buffers = g_new(KwBuffers, 1);
    buffers->entries =
        g_hash_table_new_full(NULL, NULL, (GDestroyNotify)kw_drawable_unref, free_entry);
    return buffers;
}

void kw_buffers_free(KwBuffers *buffers) {
    g_hash_table_unref(buffers->entries);
    g_free(buffers);
}

static Mesh upload(const void *vertices, size_t bytes, const guint32 *indices, guint count) {
    Mesh mesh = {.indices = (GLsizei)count};
    glGenVertexArrays(1, &mesh.array);
    glBindVertexArray(mesh.array);
    glGenBuffers(2, mesh.buffers);
    glBindBuffer(GL_ARRAY_BUFFER, mesh.buffers[0]);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)bytes, vertices, GL_STATIC_DRAW);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh.buffers[1]);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(count * sizeof *indices), indices,
                 GL_STATIC_DRAW);
    return mesh;
}

static void attribute(GLuint location, GLint size, GLenum type, GLsizei stride, size_t offset) {
    glEnableVertexAttribArray(location);
    glVertexAttribPointer(location, size, type, type != GL_FLOAT, stride, (const void *)offset);
}

static Mesh upload_triangles(const KwDrawable *shape) {
    const Mesh mesh = upload(shape->vertices->data, shape->vertices->len * sizeof(KwVertex),
                             &g_array_index(shape->triangles, guint32, 0), shape->triangles->len);
    attribute(0, 3, GL_FLOAT, sizeof(KwVertex), offsetof(KwVertex, position));
    attribute(1, 3, GL_FLOAT, sizeof(KwVertex), offsetof(KwVertex, normal));
    attribute(2, 2, GL_FLOAT, sizeof(KwVertex), offsetof(KwVertex, errors));
    return mesh;
}

// A stroke is a quad of four equal vertices. Instancing would save the copies, but software
// renderers set up each instance separately.
static Mesh upload_strokes(const KwStroke *strokes, guint count) {
    static const guint32 CORNERS[] = {0, 1, 2, 2, 1, 3};
    g_autofree KwStroke *vertices = g_new(KwStroke, (size_t)4 * count);
    g_autofree guint32 *indices = g_new(guint32, (size_t)6 * count);
    for (guint i = 0; i < 4 * count; i++)
        vertices[i] = strokes[i / 4];
    for (guint i = 0; i < 6 * count; i++)
        indices[i] = i / 6 * 4 + CORNERS[i % 6];
    const Mesh mesh = upload(vertices, sizeof *vertices * 4 * count, indices, 6 * count);
    attribute(0, 3, GL_FLOAT, sizeof(KwStroke), offsetof(KwStroke, from));
    attribute(1, 3, GL_FLOAT, sizeof(KwStroke), offsetof(KwStroke, along));
    attribute(2, 2, GL_FLOAT, sizeof(KwStroke), offsetof(KwStroke, errors));
    attribute(3, 4, GL_UNSIGNED_BYTE, sizeof(KwStroke), offsetof(KwStroke, fill));
    attribute(4, 4, GL_UNSIGNED_BYTE, sizeof(KwStroke), offsetof(KwStroke, border));
    return mesh;
}

static Mesh *mesh_of(KwBuffers *buffers, const KwDrawable *shape, int index) {
    Entry *entry = g_hash_table_lookup(buffers->entries, shape);
    if (!entry) {
        entry = g_new0(Entry, 1);
        g_hash_table_insert(buffers->entries, kw_drawable_ref(shape), entry);
    }
    entry->idle = 0;
    return &entry->meshes[index];
}

static void draw(const Mesh *mesh) {
    glBindVertexArray(mesh->array);
    glDrawElements(GL_TRIANGLES, mesh->indices, GL_UNSIGNED_INT, NULL);
}

void kw_buffers_draw_triangles(KwBuffers *buffers, const KwDrawable *shape) {
    Mesh *mesh = mesh_of(buffers, shape, KW_LAYERS);
    if (!mesh->array)
        *mesh = upload_triangles(shape);
    draw(mesh);
}

void kw_buffers_draw_layer(KwBuffers *buffers, const KwDrawable *shape, KwLayer layer) {
    const GArray *strokes = kw_drawable_layer(shape, layer);
    Mesh *mesh = mesh_of(buffers, shape, layer);
    if (!mesh->array)
        *mesh = upload_strokes(&g_array_index(strokes, KwStroke, 0), strokes->len);
    draw(mesh);
}

void kw_buffers_draw_strokes(const KwStroke *strokes, guint count) {
    Mesh mesh = upload_strokes(strokes, count);
    draw(&mesh);
    clear_mesh(&mesh);
}

static gboolean is_stale(gpointer shape G_GNUC_UNUSED, gpointer entry,
                         gpointer data G_GNUC_UNUSED) {
    return ((Entry *)entry)->idle++ > KEPT_FRAMES;
}

void kw_buffers_sweep(KwBuffers *buffers) {
    g_hash_table_foreach_remove(buffers->entries, is_stale, NULL);
}
