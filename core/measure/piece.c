#include "core/measure/piece.h"

// De Casteljau's algorithm, on lines whose entries are `stride` apart.
KW_KERNEL void halve(const KwQuad *restrict in, size_t blocks, size_t stride, int order,
                     KwQuad *restrict lower, KwQuad *restrict upper) {
    for (size_t block = 0; block < blocks; block++) {
        for (size_t first = block * stride * order; first < block * stride * order + stride;
             first++) {
            KwQuad line[2 * KW_MAX_ORDER];
            KW_UNROLLED for (int i = 0; i < order; i++) line[i] = in[first + i * stride];
            KW_UNROLLED for (int left = order; left > 0; left--) {
                lower[first + (order - left) * stride] = line[0];
                upper[first + (left - 1) * stride] = line[left - 1];
                KW_UNROLLED for (int i = 0; i + 1 < left; i++) line[i] =
                    (line[i] + line[i + 1]) / 2;
            }
        }
    }
}

KW_VECTORISED static void halve_net(const KwNet *net, int direction, double *const storage[2]) {
    const KwQuad *in = (const KwQuad *)net->values;
    const size_t stride = kw_net_lanes(net, direction) / KW_QUAD;
    const size_t blocks = kw_net_blocks(net, direction);
    if (net->size[direction] == 4)
        halve(in, blocks, stride, 4, (KwQuad *)storage[0], (KwQuad *)storage[1]);
    else
        halve(in, blocks, stride, net->size[direction], (KwQuad *)storage[0], (KwQuad *)storage[1]);
}

void kw_piece_split(const KwPiece *piece, int direction, double *const storage[2],
                    KwPiece halves[2]) {
    for (int half = 0; half < 2; half++) {
        halves[half] = *piece;
        halves[half].net.values = storage[half];
        halves[half].share /= 2;
    }
    halves[0].to[direction] = halves[1].from[direction] =
        (piece->from[direction] + piece->to[direction]) / 2;
    halve_net(&piece->net, direction, storage);
}
