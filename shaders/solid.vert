#version 330 core
// One part of the machine: a unit box or cylinder, stretched into place and lit.
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;

uniform mat4 machine_to_clip;
uniform mat4 unit_to_machine;
uniform vec4 paint;
uniform float lit;  // 0 for a flat colour

out vec4 shade;

void main() {
    vec3 facing = normalize(mat3(unit_to_machine) * normal);
    float key = max(dot(facing, normalize(vec3(-0.35, -0.55, 0.76))), 0.0);
    float fill = max(dot(facing, normalize(vec3(0.8, 0.3, 0.2))), 0.0);
    shade = vec4(paint.rgb * mix(1.0, 0.42 + 0.68 * key + 0.2 * fill, lit), paint.a);
    gl_Position = machine_to_clip * unit_to_machine * vec4(position, 1.0);
}
