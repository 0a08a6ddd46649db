#version 330 core
// A toolpath, as one line strip. Each vertex names the ink of the segment that ends at it.
layout(location = 0) in vec3 position;
layout(location = 1) in float ink;

uniform mat4 machine_to_clip;
uniform vec4 inks[4];  // to cut, rapid, done, unseen
uniform vec2 shading;  // the Z that is at full brightness, and the darkening for each mm below it

out Stroke {
    flat vec4 colour;
    noperspective vec2 across;  // pixels from the middle of the line, and its half width
} stroke;

void main() {
    float brightness = 1.0 - clamp((shading.x - position.z) * shading.y, 0.0, 1.0);
    stroke.colour = inks[int(ink)] * vec4(vec3(brightness), 1.0);
    stroke.across = vec2(0.0, 1.0);
    gl_Position = machine_to_clip * vec4(position, 1.0);
}
