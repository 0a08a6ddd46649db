#version 330 core
// Lays a camera picture on the table. The mesh is a grid over the picture, bent by the lens.
layout(location = 0) in vec3 corner;  // x and y run from 0 to 1

uniform mat4 machine_to_clip;
uniform vec3 centre;   // the table point in the middle of the picture
uniform vec2 size;     // pixels
uniform vec2 mm_per_column;
uniform vec2 mm_per_row;
uniform float barrel;

out vec2 uv;

void main() {
    uv = corner.xy;
    vec2 pixel = (uv - 0.5) * size;
    pixel *= 1.0 + barrel * 4.0 * dot(pixel, pixel) / dot(size - 1.0, size - 1.0);
    vec2 offset = mm_per_column * pixel.x + mm_per_row * pixel.y;
    gl_Position = machine_to_clip * vec4(centre + vec3(offset, 0.0), 1.0);
}
