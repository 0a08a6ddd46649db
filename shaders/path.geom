#version 330 core
// Widens each segment into a quad: core OpenGL draws only hairlines. Huge paths go without it.
layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;

uniform vec2 viewport;
uniform float width;

in Stroke {
    flat vec4 colour;
    noperspective vec2 across;
} ends[];

out Stroke {
    flat vec4 colour;
    noperspective vec2 across;
} stroke;

void main() {
    vec4 from = gl_in[0].gl_Position;
    vec4 to = gl_in[1].gl_Position;
    if (ends[1].colour.a == 0.0 || from.w <= 0.0 || to.w <= 0.0) return;

    vec2 run = (to.xy / to.w - from.xy / from.w) * viewport;
    vec2 along = length(run) > 1e-4 ? normalize(run) : vec2(1.0, 0.0);
    float half_width = ends[1].colour.a < 1.0 ? 0.6 : width / 2.0;
    float reach = half_width + 0.5;
    for (int i = 0; i < 4; ++i) {
        vec4 end = i < 2 ? from : to;
        float side = i % 2 == 0 ? -reach : reach;
        vec2 offset = vec2(-along.y, along.x) * side + along * (i < 2 ? -0.5 : 0.5) * half_width;
        stroke.colour = ends[1].colour;
        stroke.across = vec2(side, half_width);
        gl_Position = end + vec4(offset * 2.0 / viewport * end.w, 0.0, 0.0);
        EmitVertex();
    }
}
