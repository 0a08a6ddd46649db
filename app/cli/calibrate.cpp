#include "app/cli/calibrate.hpp"

#include <fmt/core.h>

#include "core/base/text.hpp"
#include "core/vision/camera_file.hpp"
#include "core/vision/lens.hpp"
#include "core/vision/picture_file.hpp"

namespace reticle::cli {
namespace {

struct CalibrateOptions {
    std::vector<std::filesystem::path> images;
    vision::Board board;
    std::filesystem::path output;
};

struct Photo {
    std::string file;
    vision::BoardView view;
    std::string fault;  ///< why it is rejected; empty if it is used
};

Photo look_at(const std::filesystem::path& path, const vision::Board& board) {
    try {
        return {path.string(), vision::find_board(vision::read_picture(path), board)};
    } catch (const Refusal& refusal) {
        return {path.string(), {}, refusal.what()};
    }
}

/// Those that show the board, at the size that most of them have.
std::vector<Photo*> of_usual_size(std::vector<Photo>& photos) {
    const auto size_of = [](const Photo& photo) {
        return std::pair(photo.view.width, photo.view.height);
    };
    const auto votes = [&](const Photo& photo) {
        return photo.fault.empty() ? std::ranges::count(photos, size_of(photo), size_of) : 0;
    };
    const auto usual = size_of(*std::ranges::max_element(photos, {}, votes));
    std::vector<Photo*> chosen;
    for (Photo& photo : photos) {
        if (!photo.fault.empty()) continue;
        if (size_of(photo) == usual) {
            chosen.push_back(&photo);
        } else {
            photo.fault =
                fmt::format("Its size is {} x {} pixels; the others are {} x {}.", photo.view.width,
                            photo.view.height, usual.first, usual.second);
        }
    }
    return chosen;
}

Report fit_and_save(const std::vector<Photo*>& photos, const CalibrateOptions& options) {
    std::vector<vision::BoardView> views(photos.size());
    std::ranges::transform(photos, views.begin(), &Photo::view);
    const vision::LensFit fit = vision::fit_lens(views, options.board);
    for (const std::size_t outlier : fit.outliers)
        photos[outlier]->fault =
            "It disagrees with the other views. Was the board bent, or moving?";
    vision::write_camera_file(options.output, {fit.lens});

    const Lens& lens = fit.lens;
    const std::size_t used = views.size() - fit.outliers.size();
    return {{{"fx", lens.focal.x},
             {"fy", lens.focal.y},
             {"cx", lens.centre.x},
             {"cy", lens.centre.y},
             {"rms", fit.rms},
             {"focal_doubt", fit.focal_doubt},
             {"distortion", lens.distortion},
             {"used", used}},
            fmt::format(
                "Focal length {:.1f}, {:.1f} px, give or take {:.2f} %\nCentre {:.1f}, {:.1f} px\n"
                "Error {:.3f} px RMS over {} pictures\nWrote {}\n",
                lens.focal.x, lens.focal.y, 100 * fit.focal_doubt, lens.centre.x, lens.centre.y,
                fit.rms, used, options.output.string())};
}

Report calibrate(const CalibrateOptions& options) {
    std::vector<Photo> photos;
    photos.reserve(options.images.size());
    for (const std::filesystem::path& image : options.images) {
        std::error_code absent;
        if (std::filesystem::equivalent(image, options.output, absent))
            throw Refusal(fmt::format("{} is one of the pictures. Name another file to write.",
                                      image.string()));
        photos.push_back(look_at(image, options.board));
    }
    Report report;
    try {
        report = fit_and_save(of_usual_size(photos), options);
    } catch (const Refusal& refusal) {
        report = report_of(refusal);
    }
    report.json["rejected"] = Json::array();
    std::string rejections;
    for (const Photo& photo : photos) {
        if (photo.fault.empty()) continue;
        report.json["rejected"].push_back({{"file", photo.file}, {"why", photo.fault}});
        rejections += fmt::format("Rejected {}: {}\n", photo.file, photo.fault);
    }
    report.text.insert(0, rejections);
    return report;
}

void read_board_size(const std::string& text, int& columns, int& rows) {
    const std::string lower = lower_case(text);
    const std::vector<std::string_view> sides = split(lower, 'x');
    const auto count = [&](std::size_t side) {
        const double number = sides.size() == 2 ? to_number(sides[side]).value_or(0) : 0;
        if (number < 3 || number > 50 || number != std::round(number))
            throw CLI::ValidationError("--board", "takes COLUMNSxROWS, from 3x3 to 50x50");
        return static_cast<int>(number);
    };
    columns = count(0);
    rows = count(1);
}

}  // namespace

CLI::Option* add_board_size(CLI::App& command, int& columns, int& rows, const std::string& help) {
    const auto read = [&](const std::string& text) { read_board_size(text, columns, rows); };
    return command.add_option_function<std::string>("--board", read, help)
        ->type_name("COLUMNSxROWS");
}

void add_calibrate(CLI::App& app, Request& request) {
    const auto options = std::make_shared<CalibrateOptions>();
    CLI::App& command = add_command(
        app, request, "calibrate", "Measure a lens from pictures of a board",
        "reticle calibrate *.jpg --pattern chessboard --board 9x6 --square 25 -o camera.yml",
        [options] { return calibrate(*options); });
    command
        .add_option("IMAGE", options->images, "A dozen pictures, with the board at different tilts")
        ->required();
    add_choice(command, "--pattern", options->board.pattern,
               {{"chessboard", vision::Pattern::chessboard}, {"circles", vision::Pattern::circles}},
               "What is on the board")
        ->required();
    add_board_size(command, options->board.columns, options->board.rows,
                   "How many inner corners, or circles")
        ->required();
    add_numbers(
        command, "--square", "MM", "From one corner or circle to the next",
        [options](Vec3 square) { options->board.square = square.x; }, positive_number())
        ->required();
    command.add_option("-o,--output", options->output, "The camera file to write")->required();
}

}  // namespace reticle::cli
