#version 330 core
in Stroke {
    flat vec4 colour;
    noperspective vec2 across;
} stroke;

out vec4 colour;

void main() {
    float covered = clamp(stroke.across.y + 0.5 - abs(stroke.across.x), 0.0, 1.0);
    colour = vec4(stroke.colour.rgb, stroke.colour.a * covered);
}
