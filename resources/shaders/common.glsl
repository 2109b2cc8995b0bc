// Comes before every shader. All of them are valid as GLSL 330 and as GLSL 300 es.

// The axes of the view, pixels per unit of the shape, the shape's centre in pixels from the middle
// of the pane, and the pixels that reach the edge of the clip volume.
uniform vec3 right, up, back;
uniform float zoom;
uniform vec3 centre, extent;

// A KwPaint, and what each needs.
const int PAINT_OWN = 1, PAINT_ERROR = 2;
uniform int paint;
uniform vec4 colour;
uniform int error_kind;
uniform float error_scale;
uniform sampler2D ramps;

vec3 to_view(vec3 direction) {
    return vec3(dot(direction, right), dot(direction, up), dot(direction, back));
}

// Where on its ramp an error lies, from 0 to 1. The second kind has a sign.
float ramp_place(vec2 errors) {
    return error_kind == 0 ? errors.x * error_scale : 0.5 + 0.5 * errors.y * error_scale;
}

vec3 ramp_colour(float place) {
    return texture(ramps, vec2(place, 0.25 + 0.5 * float(error_kind))).rgb;
}
