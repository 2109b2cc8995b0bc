in vec3 facing;
in float place;
out vec4 pixel;

// Lights travel with the viewer: a key from the upper left and a fill from the lower right.
const vec3 KEY = vec3(-0.42, 0.58, 0.70);
const vec3 FILL = vec3(0.75, -0.30, 0.59);
const vec3 GLINT = vec3(-0.228, 0.315, 0.921);

const float STRIPES = 14.0;

void main() {
    vec3 n = normalize(facing + vec3(0.0, 0.0, 1e-6));
    n = n.z < 0.0 ? -n : n;
    float light = 0.45 + 0.43 * max(dot(n, KEY), 0.0) + 0.12 * max(dot(n, FILL), 0.0) + 0.17 * n.z;
    float glint = max(dot(n, GLINT), 0.0);
    glint *= glint * glint;
    for (int i = 0; i < 4; i++)
        glint *= glint; // to the power of 48

#if defined(ERROR)
    // Error colours are shaded more gently, so that they can be read against the legend.
    vec3 lit = ramp_colour(place) * mix(light, 1.0, 0.25) * vec3(0.97, 0.98, 1.0) + 0.04 * glint;
#elif defined(ZEBRA)
    // Level rings of light around the scene, as the surface mirrors them.
    float phase = STRIPES * asin(clamp(2.0 * n.z * n.y, -1.0, 1.0));
    float white = clamp(sin(phase) / max(fwidth(phase), 1e-4) + 0.5, 0.0, 1.0);
    vec3 lit = vec3(mix(0.08, 0.96, mix(white, 0.5, smoothstep(1.5, 3.0, fwidth(phase))))) * mix(light, 1.0, 0.6);
#else
    vec3 lit = colour.rgb * light + 0.16 * glint;
#endif
    float alpha = colour.a < 1.0 ? colour.a * (0.12 + (1.0 - n.z) * (1.0 - n.z)) : 1.0;
    pixel = vec4(lit * alpha, alpha);
}
