uniform float radius, border_width, square, feather, head;

in vec2 offset;
flat in float half_length;
flat in vec4 fill;
flat in vec4 border;
out vec4 pixel;

// How much of this pixel lies within `limit` of the stroke's axis.
float within(float limit, float away) {
    return clamp((limit - away) / feather + 0.5, 0.0, 1.0);
}

void main() {
    vec2 beyond = vec2(max(abs(offset.x) - half_length, 0.0), abs(offset.y));
    float away = mix(length(beyond), max(beyond.x, beyond.y), square);
    if (head > 0.0)
        away += radius * (0.5 + 0.5 * offset.x / max(half_length, 1e-6));
    float inner = within(radius - border_width, away);
    float outer = within(radius, away);
    pixel = vec4(fill.rgb, 1.0) * fill.a * inner + vec4(border.rgb, 1.0) * border.a * (outer - inner);
}
