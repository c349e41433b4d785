#include "tvcosim-sim/cpp/worker.h"

#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <string>
#include <system_error>
#include <thread>
#include <vector>

#include "tvcosim-sim/src/bridge.rs.h"

namespace tvcosim {

// The start of the shared memory. Each slot follows as: step count, job, watched bits, schedule count, input words,
// output words, schedules.
struct alignas(64) Shared {
  std::atomic<uint64_t> done;
  bool host_failed;  // whether `last_words` blames the machine rather than the design
  char last_words[1024];
};

namespace {

constexpr size_t kSlotHeader = 4;
// Enough for two clocks that change at every step. Pages that are never touched take no memory.
constexpr size_t kSchedulesPerStep = 2;
constexpr int kSocketFd = 3;  // in the child

int check(int result, const char* what) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), what);
  return result;
}

// Leaves the child with /dev/null, the print pipe twice, the socket and two files as descriptors 0 to 5. Any other
// would keep a lock, a pipe or another worker's socket open.
void keep_only(int printed, int socket, int trace, int opened) {
  int kept[] = {open("/dev/null", O_RDONLY), printed, printed, socket, trace, opened};
  for (int& fd : kept) fd = fcntl(fd, F_DUPFD, kOpenedFd + 1);
  for (int fd = 0; fd <= kOpenedFd; ++fd) dup2(kept[fd], fd);
  const long limit = std::clamp(sysconf(_SC_OPEN_MAX), 256L, 4096L);
  for (int fd = kOpenedFd + 1; fd < limit; ++fd) close(fd);
}

// Ends the child when the parent has gone, even if the design is stuck and the parent was killed outright.
void die_with(pid_t parent) {
  std::thread([parent] {
    while (getppid() == parent) usleep(100'000);
    _exit(0);
  }).detach();
}

// Runs a block, which only ends early if the design stops.
size_t attempt(Design& design, const Steps& steps, std::atomic<uint64_t>& done) {
  const uint64_t first = done;
  try {
    return design.run(steps, done);
  } catch (const std::runtime_error&) {
    return done - first;
  }
}

}  // namespace

Worker::Worker(size_t slots, size_t slot_steps)
    : slots_(slots),
      slot_steps_(slot_steps),
      slot_words_(kSlotHeader + slot_steps * (2 + kSchedulesPerStep * sizeof(Schedule) / sizeof(uint64_t))),
      bytes_(sizeof(Shared) + slots * slot_words_ * sizeof(uint64_t)) {
  void* memory = mmap(nullptr, bytes_, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  check(memory == MAP_FAILED ? -1 : 0, "cannot map shared memory");
  shared_ = new (memory) Shared{};
}

Worker::~Worker() {
  if (child_ > 0) reap();
  close(socket_);
  close(printed_);
  munmap(shared_, bytes_);
}

uint64_t* Worker::slot(uint64_t block) const {
  return reinterpret_cast<uint64_t*>(shared_ + 1) + block % slots_ * slot_words_;
}

Schedule* Worker::schedules(uint64_t block) const {
  return reinterpret_cast<Schedule*>(slot(block) + kSlotHeader + 2 * slot_steps_);
}

void Worker::start(const char* library, const char* folder, const Settings& settings, const Launch& launch) {
  int sockets[2], prints[2];
  check(socketpair(AF_UNIX, SOCK_STREAM, 0, sockets), "cannot make a socket pair");
  check(pipe(prints), "cannot make a pipe");
  for (int fd : {sockets[0], sockets[1], prints[0], prints[1]}) fcntl(fd, F_SETFD, FD_CLOEXEC);
  socket_ = sockets[0];
  printed_ = prints[0];
  fcntl(printed_, F_SETFL, O_NONBLOCK);
  const pid_t parent = getpid();
  child_ = fork();
  if (child_ == 0) {
    for (int signal_number : {SIGHUP, SIGINT, SIGTERM, SIGSEGV, SIGBUS}) signal(signal_number, SIG_DFL);
    const rlimit no_core{0, 0};
    setrlimit(RLIMIT_CORE, &no_core);
    keep_only(prints[1], sockets[1], launch.trace_fd, launch.opened_fd);
    setvbuf(stdout, nullptr, _IOLBF, 0);
    die_with(parent);
    serve(library, folder, settings);
  }
  close(sockets[1]);
  close(prints[1]);
  check(child_, "cannot start a process");
}

void Worker::serve(const char* library, const char* folder, const Settings& settings) const {
  const auto say = [this](const char* words, bool host_failed) {
    std::snprintf(shared_->last_words, sizeof shared_->last_words, "%s", words);
    shared_->host_failed = host_failed;
  };
  try {
    if (*folder) check(chdir(folder), "cannot enter the design's folder");
    void* handle = dlopen(library, RTLD_NOW | RTLD_LOCAL);
    auto* create = handle ? reinterpret_cast<Create*>(dlsym(handle, "tvcosim_create")) : nullptr;
    if (!create) {
      say(dlerror(), true);
      _exit(0);
    }
    Design* design = create(settings);
    char token;
    for (uint64_t block = 0; read(kSocketFd, &token, 1) == 1; ++block) {
      uint64_t* words = slot(block);
      uint64_t* inputs = words + kSlotHeader;
      const Job job = static_cast<Job>(words[1]);
      const Steps steps{inputs, inputs + slot_steps_, words[0], words[2], job == Job::Trace, schedules(block), words[3]};
      words[0] = job == Job::Control   ? design->control(steps, shared_->done)
                 : job == Job::Attempt ? attempt(*design, steps, shared_->done)
                                       : design->run(steps, shared_->done);
      if (job == Job::Finish) {
        design->finish();
        std::fflush(nullptr);  // the design's own files too, as the process is killed next
      }
      if (write(kSocketFd, &token, 1) != 1) break;
    }
  } catch (const std::system_error& error) {
    say(error.what(), true);
  } catch (const std::exception& error) {
    say(error.what(), false);
  }
  std::fflush(nullptr);
  _exit(0);
}

void Worker::submit(rust::Slice<const uint64_t> inputs, rust::Slice<const ClockSchedule> clocks, Job job, uint64_t watch) {
  if (inputs.size() > slot_steps_ || clocks.size() > kSchedulesPerStep * slot_steps_) {
    throw std::length_error("a block is larger than its slot");
  }
  std::transform(clocks.begin(), clocks.end(), schedules(submitted_), [](const ClockSchedule& clock) {
    return Schedule{clock.step, clock.bit, clock.time_fs, clock.period_fs};
  });
  uint64_t* words = slot(submitted_++);
  words[0] = inputs.size();
  words[1] = static_cast<uint64_t>(job);
  words[2] = watch;
  words[3] = clocks.size();
  std::copy_n(inputs.data(), inputs.size(), words + kSlotHeader);
  // If the child has gone, `wait` reports it.
  while (send(socket_, "", 1, MSG_NOSIGNAL) < 0 && errno == EINTR) continue;
}

Progress Worker::wait(int32_t milliseconds, rust::Vec<uint8_t>& printed) {
  pollfd fds[] = {{socket_, POLLIN, 0}, {printed_, POLLIN, 0}};
  if (poll(fds, 2, milliseconds) < 0 && errno != EINTR) check(-1, "cannot wait for the simulation");
  uint8_t text[1 << 16];  // all that a pipe holds
  const ssize_t length = read(printed_, text, sizeof text);
  for (ssize_t index = 0; index < length; ++index) printed.push_back(text[index]);
  if (!fds[0].revents) return Progress::Running;
  char token;
  return read(socket_, &token, 1) == 1 ? Progress::BlockDone : reap();
}

Progress Worker::reap() {
  int status = 0;
  if (child_ > 0) {
    kill(child_, SIGKILL);  // a child that has begun to exit keeps its status
    while (waitpid(child_, &status, 0) < 0 && errno == EINTR) continue;
    child_ = -1;
  }
  char* words = shared_->last_words;
  if (*words) return shared_->host_failed ? Progress::HostFailed : Progress::Stopped;
  if (WIFSIGNALED(status)) {
    std::snprintf(words, sizeof shared_->last_words, "crashed (%s)", strsignal(WTERMSIG(status)));
  } else {
    std::snprintf(words, sizeof shared_->last_words, "ended its process with status %d", WEXITSTATUS(status));
  }
  return Progress::Stopped;
}

rust::Slice<const uint64_t> Worker::outputs(uint64_t block) const {
  const uint64_t* words = slot(block);
  return {words + kSlotHeader + slot_steps_, std::min<size_t>(words[0], slot_steps_)};
}

uint64_t Worker::steps_done() const { return shared_->done.load(std::memory_order_acquire); }

rust::String Worker::last_words() const { return rust::String::lossy(shared_->last_words); }

std::unique_ptr<Worker> launch(rust::Slice<const uint8_t> library, rust::Slice<const uint8_t> folder,
                               const Launch& launch) {
  auto worker = std::make_unique<Worker>(launch.slots, launch.slot_steps);
  const std::string path(library.begin(), library.end()), directory(folder.begin(), folder.end());
  std::vector<std::string> plusargs;
  for (const rust::String& plusarg : launch.plusargs) plusargs.emplace_back(plusarg);
  std::vector<const char*> argv{"tvcosim"};
  for (const std::string& plusarg : plusargs) argv.push_back(plusarg.c_str());
  const int argc = static_cast<int>(argv.size());
  const Settings settings{launch.power_up, launch.seed, launch.reset_steps, launch.replay, argc, argv.data()};
  worker->start(path.c_str(), directory.c_str(), settings, launch);
  return worker;
}

}  // namespace tvcosim
