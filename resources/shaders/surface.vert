layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 errors;
out vec3 facing;
out float place;

void main() {
    facing = to_view(normal);
    place = ramp_place(errors);
    gl_Position = vec4((centre + zoom * to_view(position)) / extent, 1.0);
}
