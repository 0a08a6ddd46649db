#include "tests/core/gcode/random_program.hpp"

#include <array>

#include <fmt/core.h>

#include "tests/core/gcode/helpers.hpp"

namespace reticle::gcode {
namespace {

class Author {
public:
    explicit Author(unsigned seed) : random_(seed) {}

    std::string program() {
        say("G21 G90 G17 F300 S900 M3\nG10 L2 P1 X0 Y0 Z0\nG92.1\nG0 X0 Y0 Z5\n#1=2 #31=0.5 "
            "#<_g>=3\n#<_h>=-4");
        say("o<step> sub\n#<b>=[#1+#2+#3]\nG91 G1 X#1 Y#<b>\nG90");
        say("o1 if [#1 GT 0]\no<step> call [#1-2] [#2/2]\no<step> return [#1]\no1 endif\no<step> "
            "endsub [7]");
        for (int part = 0; part < 40; ++part) {
            constexpr std::array parts{&Author::line,   &Author::arc,   &Author::holes,
                                       &Author::offset, &Author::loop,  &Author::branches,
                                       &Author::calls,  &Author::inches};
            (this->*parts[random_() % parts.size()])();
        }
        say("M2\nO77\nG91 G1 X#1 Y-1\n#1=[#1+0.1]\nG90\nM99");
        return text_;
    }

    std::string outline() {
        const bool is_upright = pick(4) == 0;
        const auto at = [&](Vec2 p) {
            return fmt::format("X{:.4f} {}{:.4f}", p.x, is_upright ? 'Z' : 'Y', p.y);
        };
        say("G21 G90 {} F300 T1 M6\nG0 {}", is_upright ? "G18" : "G17", at({90, 5}));
        say("{}", one_of({"G41", "G42", "G41 D2", "G42.1 D5", "G41.1 D-2"}));
        const int corners = 3 + pick(6);
        Vec2 from{90, 5};
        for (int corner = 0; corner <= corners; ++corner) {
            const Vec2 to = direction(2 * pi * corner / corners) * number(20, 60);
            const double radius = length(to - from) * number(0.51, 2);
            if (pick(2) == 0) {
                say("G{} {} R{:.4f}", 2 + pick(2), at(to), radius);
            } else {
                say("G{} {}", pick(8) == 0 ? 0 : 1, at(to));
            }
            if (pick(4) == 0) say("G1 {}{:.3f}", is_upright ? 'Y' : 'Z', number(-3, 0));
            from = to;
        }
        say("G40\nG1 {}\nM2", pick(2) == 0 ? at({90, -5}) : is_upright ? "Y5" : "Z5");
        return text_;
    }

private:
    void line() {
        say("G{} X{} Z{}\nG1 Y{}", pick(2), expression(2), expression(1), expression(2));
    }

    void arc() {
        const int plane = pick(3);
        const std::string_view axes = std::array{"XYZIJ", "ZXYKI", "YZXJK"}[std::size_t(plane)];
        const Vec2 centre = direction(number(0, 7)) * number(0.5, 20);
        const Vec2 end = pick(4) == 0 ? Vec2{} : centre + direction(number(0, 7)) * length(centre);
        say("G91 G{} G{} {}{:.4f} {}{:.4f} {}{:.3f} {}{:.4f} {}{:.4f} P{}\nG90 G17", 17 + plane,
            2 + pick(2), axes[0], end.x, axes[1], end.y, axes[2], number(-3, 3), axes[3], centre.x,
            axes[4], centre.y, 1 + pick(3));
    }

    void holes() {
        const int plane = pick(3);
        const std::string_view axes = std::array{"XYZ", "ZXY", "YZX"}[std::size_t(plane)];
        const bool relative = pick(2) == 0;
        say("G0 {}{:.3f}\nG{} G{} G{}", axes[2], number(0, 8), 17 + plane, relative ? 91 : 90,
            98 + pick(2));
        say("{} {}{:.3f} {}{:.3f} {}{:.3f} R{:.3f} L{}",
            one_of({"G81", "G82 P0.2", "G83 Q1.3", "G73 Q0.9", "G85", "G86 P0.1", "G89 P0.1"}),
            axes[0], number(-9, 9), axes[1], number(-9, 9), axes[2], number(-8, -3), number(-2, 4),
            1 + pick(3));
        for (int more = pick(3); more > 0; --more)
            say("{}{:.3f}", axes[std::size_t(pick(2))], number(-9, 9));
        say("G80 G90 G17");
    }

    void offset() {
        const std::string_view code =
            one_of({"G92", "G52", "G10 L20 P1", "G10 L2 P0", "G10 L20 P0", "G43.1"});
        say("{} {}{:.3f}", code, "XYZ"[pick(3)], number(-20, 20));
        if (pick(2) == 0)
            say("{}\nG1 X1", one_of({"G92.1", "G92.2", "G92.2\nG1 Y2\nG92.3", "G49"}));
    }

    void loop() {
        const int o = ++label_;
        const int kind = pick(3);
        say("#5=0\no{} {}", o,
            std::array{"while [#5 LT 6]", "do", "repeat [6]"}[std::size_t(kind)]);
        say("#5=[#5+1]");
        // In rs274 the other two pairings upset the next loop, which runs once or twice over.
        const std::string_view leave = kind == 0 ? "continue" : "break";
        if (kind < 2) say("o{0}0 if [#5 EQ {1}]\no{0} {2}\no{0}0 endif", o, pick(8), leave);
        say("G1 X[#5*3] Y{}", expression(2));
        say("o{} {}", o, std::array{"endwhile", "while [#5 LT 6]", "endrepeat"}[std::size_t(kind)]);
    }

    void branches() {
        say("o{0} if [{1} GT 0]\nG1 X3\no{0} elseif [{2} LE 1]\nG1 Y4\no{0} else\nG1 Z-2\no{0} "
            "endif",
            ++label_, expression(2), expression(2));
    }

    void calls() {
        say("o<step> call [{}] [#31]\nG1 X#<_value> Y#1\nM98 P77 L{}", pick(6), pick(3));
    }

    void inches() { say("G20\nG1 X{:.4f} Y[#<_y>+0.5] F10\nG21 F300 X1 Y2 Z3", number(-2, 2)); }

    std::string expression(int depth) {
        if (depth == 0) {
            if (pick(3) > 0) return fmt::format("{:.3f}", number(-5, 5));
            return std::string(one_of({"#1", "#31", "#<_g>", "#<_h>", "-#[30+1]"}));
        }
        const std::string a = expression(depth - 1);
        const std::string b = expression(depth - 1);
        switch (pick(5)) {
            case 0:
                return fmt::format("{}[{}]", one_of({"SIN", "COS", "ABS", "FIX", "FUP", "ROUND"}),
                                   a);
            case 1: return fmt::format("[ATAN[{}]/[{} + 0.0137] / 9]", a, b);
            case 2: return fmt::format("[{} MOD 3.1 - SQRT[ABS[{}]] ** 2 / 3]", a, b);
            case 3:
                return fmt::format("[{} {} {} + 0.0137]", a,
                                   one_of({"AND", "OR", "XOR", "GE", "LT", "NE"}), b);
            default: return fmt::format("[{} {} {} * 0.5]", a, one_of({"+", "-", "*"}), b);
        }
    }

    template <class... Values>
    void say(fmt::format_string<Values...> format, Values&&... values) {
        text_ += fmt::format(format, std::forward<Values>(values)...) + "\n";
    }
    int pick(unsigned count) { return static_cast<int>(random_() % count); }
    double number(double least, double most) { return uniform(random_, least, most); }
    std::string_view one_of(std::initializer_list<std::string_view> all) {
        return all.begin()[random_() % all.size()];
    }

    std::mt19937 random_;
    std::string text_;
    int label_ = 100;
};

}  // namespace

std::string random_program(unsigned seed) {
    return Author(seed).program();
}

std::string random_compensated_outline(unsigned seed) {
    return Author(seed).outline();
}

}  // namespace reticle::gcode
