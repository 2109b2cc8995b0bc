uniform vec4 sky, ground;
in float height;
out vec4 pixel;

void main() {
    pixel = mix(ground, sky, height);
}
