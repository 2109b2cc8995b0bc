// Spreads the four equal vertices of a stroke into a quad around it, measured in pixels.
layout(location = 0) in vec3 from;
layout(location = 1) in vec3 along;
layout(location = 2) in vec2 errors;
layout(location = 3) in vec4 own_fill;
layout(location = 4) in vec4 own_border;

uniform float radius, round_ends, stretch, feather, head;
uniform vec4 border_colour;

out vec2 offset;
flat out float half_length;
flat out vec4 fill;
flat out vec4 border;

void main() {
    vec3 start = centre + zoom * to_view(from);
    vec3 run = zoom * stretch * to_view(along);
    if (head > 0.0) {
        float kept = min(head / max(length(run), 1e-6), 1.0);
        start += (1.0 - kept) * run;
        run *= kept;
    }
    float end = float(gl_VertexID & 1);
    float side = float(gl_VertexID & 2) - 1.0;

    half_length = 0.5 * length(run.xy);
    vec2 forwards = half_length > 1e-6 ? normalize(run.xy) : vec2(1.0, 0.0);
    float cap = (2.0 * end - 1.0) * round_ends * (radius + feather);
    offset = vec2((2.0 * end - 1.0) * half_length + cap, side * (radius + feather));
    vec2 spread = cap * forwards + offset.y * vec2(-forwards.y, forwards.x);
    gl_Position = vec4((start + end * run + vec3(spread, 0.0)) / extent, 1.0);

    fill = colour;
    border = border_colour;
    if (paint == PAINT_ERROR)
        fill.rgb = ramp_colour(ramp_place(errors));
    if (paint == PAINT_OWN) {
        fill.rgb = own_fill.rgb;
        border.rgb = mix(border.rgb, own_border.rgb, own_border.a);
    }
}
