#include "tests/formats/tsm-sample.h"

#include "core/base/number.h"
#include "tests/support/tspline.h"

#include <math.h>

// Anticlockwise from east.
static const int STEPS[4][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
static const char *const HEADINGS[] = {"EAST", "NORTH", "WEST", "SOUTH"};

Sample sample_grid(int columns, int rows) {
    Sample sample = {.cells = {columns, rows}, .handles = true};
    for (int k = 0; k <= MOST_CELLS; k++)
        sample.knots[0][k] = sample.knots[1][k] = k;
    for (int k = 0; k < MOST_CELLS * MOST_CELLS; k++)
        sample.faces[k % MOST_CELLS][k / MOST_CELLS] = k;
    return sample;
}

static int wrap(const Sample *sample, int d, int index) {
    return sample->closed[d] ? (index + 64 * sample->cells[d]) % sample->cells[d] : index;
}

// The line of the grid for an index of grips, of which an open side has two.
static int line_of(const Sample *sample, int d, int index) {
    return CLAMP(wrap(sample, d, index), 0, sample->cells[d]);
}

static double knot_of(const Sample *sample, int d, int index) {
    const int line = line_of(sample, d, index);
    const int laps = sample->closed[d] ? (index - line) / sample->cells[d] : 0;
    return sample->knots[d][line] + laps * sample->knots[d][sample->cells[d]];
}

// On the left of a heading from a point of the grid.
static int face_at(const Sample *sample, int i, int j, int heading) {
    i = wrap(sample, 0, i - (heading % 4 == 1 || heading % 4 == 2));
    j = wrap(sample, 1, j - (heading % 4 >= 2));
    const bool inside = i >= 0 && j >= 0 && i < sample->cells[0] && j < sample->cells[1];
    return inside ? sample->faces[i][j] : -1;
}

static bool has_edge(const Sample *sample, int i, int j, int heading) {
    return face_at(sample, i, j, heading) != face_at(sample, i, j, heading + 3);
}

static bool has_line(const Sample *sample, int i, int j, int along) {
    return has_edge(sample, i, j, along) || has_edge(sample, i, j, along + 2);
}

static bool is_vertex(const Sample *sample, int i, int j) {
    return wrap(sample, 0, i) == i && wrap(sample, 1, j) == j && has_line(sample, i, j, 0) &&
           has_line(sample, i, j, 1);
}

static void grip_of(const Sample *sample, int i, int j, double point[4]) {
    i = wrap(sample, 0, i);
    j = wrap(sample, 1, j);
    point[3] = sample->weighted ? 1 + sin(7 * i + j) / 2 : 1;
    point[0] = i * point[3];
    point[1] = j * point[3];
    point[2] = sin(3 * i + 5 * j * j) * point[3];
}

// Every slot is numbered by its place in the grid, so most are deleted ones.
static int vertex_at(const Sample *sample, int i, int j) {
    return wrap(sample, 0, i) + (sample->cells[0] + 1) * wrap(sample, 1, j);
}

// The quarter turns to the next edge, anticlockwise (1) or clockwise (3).
static int turns(const Sample *sample, int i, int j, int heading, int way) {
    int count = 1;
    while (!has_edge(sample, i, j, heading + way * count))
        count++;
    return count;
}

// Moves to the next vertex, and gives the link back from there.
static int follow(const Sample *sample, int *i, int *j, int heading) {
    do {
        *i += STEPS[heading % 4][0];
        *j += STEPS[heading % 4][1];
    } while (!has_line(sample, *i, *j, (heading + 1) % 2));
    return 4 * vertex_at(sample, *i, *j) + (heading + 2) % 4;
}

static void print_link(GString *text, const Sample *sample, int i, int j, int heading) {
    if (!is_vertex(sample, i, j) || !has_edge(sample, i, j, heading)) {
        g_string_append(text, "l\ne\n");
        return;
    }
    const int own = 4 * vertex_at(sample, i, j) + heading;
    const int angle = turns(sample, i, j, heading, 1);
    int end[] = {i, j};
    int before[] = {i, j};
    const int opposite = follow(sample, &end[0], &end[1], heading);
    const int previous = follow(sample, &before[0], &before[1], heading + angle);
    const int onward = heading + 2 + 3 * turns(sample, end[0], end[1], heading + 2, 3);
    const int d = heading % 2;
    g_string_append_printf(
        text, "l %d %d %d %d %d %d %d\ne %d %s\n", previous, opposite / 4 * 4 + onward % 4,
        opposite, own / 4, face_at(sample, i, j, heading), MIN(own, opposite), angle - 1, own,
        kw_number(fabs(knot_of(sample, d, end[d]) - knot_of(sample, d, d ? j : i))).text);
}

static void print_grip(GString *text, const Sample *sample, int i, int j) {
    double point[4];
    grip_of(sample, i, j, point);
    for (int c = 0; c < 4; c++)
        g_string_append_printf(text, "%s %s", c ? "" : "0g", kw_number(point[c]).text);
    g_string_append_c(text, '\n');
}

// 1 at the start of an open direction, -1 at its end, and else 0.
static int inward(const Sample *sample, int d, int index) {
    return sample->closed[d] ? 0 : (index == 0) - (index == sample->cells[d]);
}

static void print_handles(GString *text, const Sample *sample, int i, int j, int turn, int *grips) {
    const int in[] = {inward(sample, 0, i), inward(sample, 1, j)};
    g_autoptr(GString) list = g_string_new(NULL);
    g_autoptr(GString) arms = g_string_new(NULL);
    g_string_append_printf(text, "0m gvp %d\n", vertex_at(sample, i, j));
    print_grip(text, sample, i - in[0], j - in[1]);
    ++*grips;
    for (int k = 0; k < 8; k++) {
        const int *first = STEPS[(k / 2 + 1 + turn) % 4];
        const int *second = STEPS[(k / 2 + 2 + turn) % 4];
        const int step[] = {first[0] + k % 2 * second[0], first[1] + k % 2 * second[1]};
        const bool present = (!step[0] || step[0] == in[0]) && (!step[1] || step[1] == in[1]);
        if (k % 2 == 0)
            g_string_append_printf(arms, " %d", present);
        if (!present)
            continue;
        g_string_append_printf(list, " %d", (*grips)++);
        g_string_append_printf(text, "0m gv %d\n", vertex_at(sample, i, j));
        print_grip(text, sample, i - in[0] + step[0], j - in[1] + step[1]);
    }
    if (list->len > 0)
        g_string_append_printf(text, "0m cg %d 4%s%s\n", vertex_at(sample, i, j), arms->str,
                               list->str);
}

static void print_vertex(GString *text, const Sample *sample, int i, int j, int turn, int *grips) {
    const int vertex = vertex_at(sample, i, j);
    const int heading = turns(sample, i, j, 3, 1) - 1;
    g_string_append_printf(text, "v %d %s\n", 4 * vertex + heading,
                           HEADINGS[(heading + 4 - turn) % 4]);
    if (sample->handles)
        print_handles(text, sample, i, j, turn, grips);
    else
        print_grip(text, sample, i, j);
    if (!sample->handles && inward(sample, 0, i) && inward(sample, 1, j))
        g_string_append_printf(text, "100verts %d\n", vertex);
}

char *sample_text(const Sample *sample, GRand *rand) {
    GString *text = g_string_new("#TS0200\n\ndegree 3\nunits 0.001 millimeters # a comment\n");
    g_string_append(text, sample->handles ? "force-bezier-end-conditions 1\n0m odd-grip-map\n"
                                          : "end-conditions SUBD_CREASES\n");
    int grips = 0;
    for (int j = 0; j <= sample->cells[1]; j++) {
        for (int i = 0; i <= sample->cells[0]; i++) {
            for (int heading = 0; heading < 4; heading++)
                print_link(text, sample, i, j, heading);
            if (is_vertex(sample, i, j))
                print_vertex(text, sample, i, j, rand && grips ? g_rand_int_range(rand, 0, 4) : 0,
                             &grips);
            else
                g_string_append(text, sample->handles ? "v\n" : "v\n0g\n");
        }
    }
    return g_string_free(text, false);
}

// The factor in direction d of the grip at `place`, from the lines that a ray meets.
static long double factor_of(const Sample *sample, const int place[2], int d, double t) {
    double knots[5] = {[2] = knot_of(sample, d, place[d])};
    for (int way = -1; way <= 1; way += 2) {
        int at[] = {place[0], place[1]};
        for (int k = 1; k <= 2; k++) {
            do
                at[d] += way;
            while (!has_line(sample, line_of(sample, 0, at[0]), line_of(sample, 1, at[1]), 1 - d));
            knots[2 + way * k] = knot_of(sample, d, at[d]);
        }
    }
    return reference_factor(3, knots, t, INFINITY);
}

void sample_point(const Sample *sample, const double at[2], double point[3]) {
    const int margin[] = {sample->closed[0] ? 2 * sample->cells[0] : 1,
                          sample->closed[1] ? 2 * sample->cells[1] : 1};
    long double sum[4] = {0};
    for (int j = -margin[1]; j <= sample->cells[1] + margin[1]; j++) {
        for (int i = -margin[0]; i <= sample->cells[0] + margin[0]; i++) {
            if (!is_vertex(sample, line_of(sample, 0, i), line_of(sample, 1, j)))
                continue;
            const long double value = factor_of(sample, (int[]){i, j}, 0, at[0]) *
                                      factor_of(sample, (int[]){i, j}, 1, at[1]);
            double grip[4];
            grip_of(sample, i, j, grip);
            for (int c = 0; c < 4; c++)
                sum[c] += value * grip[c];
        }
    }
    for (int c = 0; c < 3; c++)
        point[c] = (double)(sum[c] / sum[3]);
}
