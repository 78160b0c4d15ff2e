#include <CLI/CLI.hpp>
#include <iostream>

#include "examples.hpp"
#include "launch.hpp"
#include "stop_signals.hpp"
#include "talus/analysis/motion.hpp"
#include "talus/analysis/reference.hpp"
#include "talus/analysis/report.hpp"
#include "talus/analysis/run.hpp"
#include "talus/analysis/scale.hpp"
#include "talus/base/entry.hpp"
#include "talus/base/version.hpp"
#include "talus/study/study.hpp"

namespace talus {
namespace {

struct Request {
  RunOptions options;
  bool is_study = false;
  /// Of a study's runs, the one to repeat; or 0.
  int sample = 0;
  int ranks = 1;
  /// All that the user typed, and the part of it after `--`.
  std::vector<std::string> arguments;
  std::vector<std::string> petsc_options;
};

CLI::App* add_case_command(CLI::App& app, const std::string& name, const std::string& purpose, Request& request) {
  CLI::App* command = app.add_subcommand(name, purpose);
  command->add_option("CASE", request.options.case_file, "The case file (TOML)")->required()->type_name("");
  const bool is_experiment = name == "scale";
  command
      ->add_option(
          "-o,--output", request.options.folder,
          std::string("The folder for results (default: the case's name with ") + (is_experiment ? ".scale)" : ".out)"))
      ->type_name("DIR");
  if (!is_experiment) {
    command->add_option("-n,--ranks", request.ranks, "Start this many MPI ranks")
        ->check(CLI::Range(1, 1 << 20).description(""))
        ->type_name("RANKS");
  }
  command
      ->add_option("--set", request.options.overrides,
                   "Override a key, as in cover.size=0.5 or stage.NAME.duration=\"10 d\"")
      ->allow_extra_args(false)
      ->type_name("KEY=VALUE");
  return command;
}

double read_wall_time(const std::string& text) {
  const Entry entry{.kind = Entry::Kind::text, .place = {"--wall-time"}, .text = text};
  const char* const remedy = "Write a time above 0 like 2h, 90min or 600s";
  if (text.find(':') != std::string::npos) entry.fail(text + " is not a number with a unit", remedy);
  const double seconds = entry.quantity(units::second);
  if (seconds <= 0) entry.fail(text + " leaves no time", remedy);
  return seconds;
}

void add_run_options(CLI::App& command, RunOptions& options) {
  const bool is_study = command.get_name() == "study";
  const std::string where = is_study ? "" : " at a checkpoint";
  command.add_flag("--restart", options.restart,
                   is_study ? "Keep the runs that are recorded in DIR"
                            : "Go on from the newest whole checkpoint in DIR, if there is one");
  command
      .add_option_function<std::string>(
          "--wall-time", [&options](const std::string& text) { options.wall_time = read_wall_time(text); },
          "Stop" + where + " after this long, as in 2h or 90min")
      ->type_name("TIME");
  command.footer("SIGTERM and SIGUSR1 stop it" + where + " too. Options after -- go to PETSc.");
}

void add_scale_options(CLI::App& command, ScaleOptions& options) {
  command.add_option("--ranks", options.ranks, "The numbers of ranks, as in 1,2,4")
      ->required()
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::Range(1, 1 << 20).description(""))
      ->type_name("LIST");
  command.add_flag("--weak", options.weak, "Refine the cover, so that the unknowns per rank stay");
  command.add_flag("--slurm", options.slurm, "Write Slurm jobs in place of running here");
  command.footer("Options after -- go to PETSc.");
}

ExitStatus scale_request(const Request& request, ScaleOptions options) {
  if (is_launched()) {
    // mpirun ends all ranks when one fails, which must not be before the message is out.
    if (!is_first_process()) return ExitStatus::done;
    throw InputError({"talus scale"}, "it starts the ranks itself",
                     "Leave out mpirun or srun; on a cluster, add --slurm");
  }
  options.program = std::filesystem::read_symlink("/proc/self/exe");
  options.case_file = request.options.case_file;
  options.folder = request.options.folder;
  options.overrides = request.options.overrides;
  options.petsc_options = request.petsc_options;
  return scale(options);
}

ExitStatus run_request(Request request) {
  if (request.ranks > 1 && !is_own_launch()) {
    if (is_launched()) throw InputError({"-n"}, "the ranks are started already", "Leave out either -n or mpirun");
    launch(request.ranks, request.arguments, !request.options.check_only);
  }
  if (!request.options.check_only) stop_on_signals();
  request.options.terminal = shows_on_terminal();
  const Environment environment(request.petsc_options);
  if (request.sample > 0) return run_sample(request.options, request.sample);
  if (request.is_study) return run_study(request.options);
  const ExitStatus status = run(request.options);
  return status == ExitStatus::done && request.options.check_only ? run_study(request.options) : status;
}

ExitStatus obey(const std::vector<std::string>& arguments) {
  const auto separator = std::ranges::find(arguments, "--");
  Request request{.options = {},
                  .arguments = arguments,
                  .petsc_options = {separator + (separator == arguments.end() ? 0 : 1), arguments.end()}};
  CLI::App app("Talus: coupled geomechanics without meshing.", "talus");
  app.set_version_flag("--version", "talus " + version());
  app.require_subcommand(0, 1);
  app.footer(
      "To start, in an empty folder:\n"
      "  talus example reservoir_bank\n"
      "  talus run reservoir_bank.toml -n 2\n"
      "and open reservoir_bank.out/report.html. `talus run --help` lists the options.\n\n"
      "Exit status: 0 done, 2 bad input, 3 no convergence, 4 stopped at a checkpoint, 1 anything else.");
  CLI::App* run_command = add_case_command(app, "run", "Run a case", request);
  add_run_options(*run_command, request.options);
  const CLI::App* check = add_case_command(app, "check", "Read a case and build its cover, but solve nothing", request);
  CLI::App* study = add_case_command(app, "study", "Run a case many times, as its [study] asks", request);
  add_run_options(*study, request.options);
  study->add_option("--sample", request.sample, "Run this recorded sample again with all its results, in DIR/sample_N")
      ->check(CLI::Range(1, 1 << 30).description(""))
      ->type_name("N");
  const CLI::App* motion =
      add_case_command(app, "motion", "A record's response spectrum, or an accelerogram that matches one", request);
  ScaleOptions scale_options;
  CLI::App* scale_command = add_case_command(app, "scale", "Time a case on several numbers of ranks", request);
  add_scale_options(*scale_command, scale_options);
  CLI::App* report =
      app.add_subcommand("report", "Write the report of a run, a check, a study or a scaling experiment again");
  report->add_option("DIR", request.options.folder, "Its folder of results")->required()->type_name("");
  std::string example_name;
  CLI::App* example = app.add_subcommand("example", "List the shipped cases, or copy one here");
  example->add_option("NAME", example_name, "The one to copy")->type_name("");
  const CLI::App* reference = app.add_subcommand("reference", "Print every key of the case file");
  const CLI::App* schema = app.add_subcommand("schema", "Print the case file's JSON Schema, for editors");
  try {
    app.parse(std::vector<std::string>(std::make_reverse_iterator(separator), arguments.rend()));
  } catch (const CLI::Success& done) {
    app.exit(done);
    return ExitStatus::done;
  } catch (const CLI::ParseError& error) {
    throw InputError({"talus"}, error.what(), "See talus --help");
  }
  request.options.check_only = check->parsed();
  request.is_study = study->parsed();
  if (run_command->parsed() || check->parsed() || study->parsed()) return run_request(request);
  if (scale_command->parsed()) return scale_request(request, scale_options);
  if (report->parsed()) {
    if (is_first_process()) std::cout << "Wrote " + rewrite_report(request.options.folder).string() + "\n";
  } else if (motion->parsed()) {
    if (is_first_process())
      std::cout << write_motion(request.options.case_file, request.options.folder, request.options.overrides);
  } else if (example->parsed()) {
    std::cout << (example_name.empty() ? list_examples() : copy_example(example_name));
  } else {
    std::cout << (reference->parsed() ? case_reference() : schema->parsed() ? case_schema() : app.help());
  }
  return ExitStatus::done;
}

}  // namespace
}  // namespace talus

int main(int count, char** arguments) {
  try {
    return static_cast<int>(talus::obey({arguments + 1, arguments + count}));
  } catch (const talus::Error& error) {
    if (talus::is_first_process()) std::cerr << "error: " << error.what() << '\n';
    return static_cast<int>(error.status());
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return static_cast<int>(talus::ExitStatus::failure);
  }
}
