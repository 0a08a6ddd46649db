#version 330 core
// A toolpath, as one line strip. Each vertex says whether the segment that ends at it is a rapid.
layout(location = 0) in vec3 position;
layout(location = 1) in float rapid;

uniform mat4 machine_to_clip;
uniform vec4 cut_colour;
uniform vec4 rapid_colour;
uniform int tool_vertex;  // this one is drawn at the tool, to end the finished part there
uniform vec3 tool;

out Stroke {
    flat vec4 colour;
    noperspective vec2 across;  // pixels from the middle of the line, and its half width
} stroke;

void main() {
    stroke.colour = rapid > 0.0 ? rapid_colour : cut_colour;
    stroke.across = vec2(0.0, 1.0);
    gl_Position = machine_to_clip * vec4(gl_VertexID == tool_vertex ? tool : position, 1.0);
}
