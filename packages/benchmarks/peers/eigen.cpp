// Eigen's iterative solvers, and a measure of memory bandwidth.
// src/contestants/protocol.ts describes the protocol.
#include <Eigen/Sparse>
#include <chrono>
#include <fstream>
#include <iostream>
#include <map>
#include <sstream>
#include <unsupported/Eigen/IterativeSolvers>
#include <vector>

using namespace Eigen;
using Csr = SparseMatrix<double, RowMajor>;
constexpr int Both = Lower | Upper;

std::map<std::string, std::string> trial;
std::vector<double> seconds;
std::ostringstream figures;

double number(const char* key) { return std::stod(trial[key]); }

template <class T> void load(const char* name, T* into, size_t count) {
  std::ifstream(trial["folder"] + "/" + name, std::ios::binary).read((char*)into, count * sizeof(T));
}

template <class Call> void repeat(Call call) {
  const size_t calls = number("calls");
  const double budget = number("budget");
  for (double total = 0; calls ? seconds.size() < calls : total < (seconds.size() > 3 ? budget : 3 * budget);) {
    const auto start = std::chrono::steady_clock::now();
    call();
    seconds.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    total += seconds.back();
  }
}

template <class Solver> VectorXd solve(const Csr& A, const VectorXd& b, int productsPerStep = 1) {
  VectorXd x;
  long iterations = 0;
  repeat([&] {
    Solver solver;
    solver.setTolerance(number("rtol")).setMaxIterations(number("steps") ? number("steps") : 100000);
    x = solver.compute(A).solve(b);
    iterations = solver.iterations();
  });
  figures << "\"iterations\":" << iterations << ",\"products\":" << productsPerStep * iterations << ",";
  return x;
}

VectorXd multiply(const Csr& A, const VectorXd& x) {
  VectorXd y(A.rows());
  repeat([&] { y.noalias() = A * x; });
  figures << "\"products\":1,";
  return y;
}

// The triad of the STREAM benchmark, on vectors far larger than any cache.
VectorXd stream() {
  const long n = 1 << 25;
  VectorXd x = VectorXd::Ones(n), y = x, z = x;
  repeat([&] {
#pragma omp parallel for
    for (long i = 0; i < n; i++) z[i] = x[i] + 3 * y[i];
  });
  figures << "\"details\":{\"bytes\":" << 24 * n << "},";
  return z.tail(1);
}

VectorXd run() {
  if (trial["job"] == "stream") return stream();
  Csr A((long)number("rows"), (long)number("cols"));
  load("pointers", A.outerIndexPtr(), A.rows() + 1);
  A.resizeNonZeros(A.outerIndexPtr()[A.rows()]);
  load("columns", A.innerIndexPtr(), A.nonZeros());
  load("values", A.valuePtr(), A.nonZeros());
  VectorXd b(A.rows());
  load("b", b.data(), b.size());

  const std::string task = trial["method"] + " " + trial["preconditioner"];
  using None = IdentityPreconditioner;
  if (trial["job"] == "product") return multiply(A, b);
  if (task == "cg none") return solve<ConjugateGradient<Csr, Both, None>>(A, b);
  if (task == "cg incompleteCholesky")
    return solve<ConjugateGradient<Csr, Both, IncompleteCholesky<double, Lower, NaturalOrdering<int>>>>(A, b);
  if (task == "minres none") return solve<MINRES<Csr, Both, None>>(A, b);
  if (task == "gmres none") return solve<GMRES<Csr, None>>(A, b);
  if (task == "bicgstab none") return solve<BiCGSTAB<Csr, None>>(A, b, 2);
  // CGLS, which has the iterates of LSQR.
  if (task == "lsqr none") return solve<LeastSquaresConjugateGradient<Csr, None>>(A, b, 2);
  throw std::invalid_argument("Eigen has no " + task);
}

int main(int count, char** arguments) {
  for (int i = 1; i < count; i++) {
    const std::string pair = arguments[i];
    trial[pair.substr(0, pair.find('='))] = pair.substr(pair.find('=') + 1);
  }
  const VectorXd answer = run();
  std::ofstream(trial["folder"] + "/answer", std::ios::binary).write((char*)answer.data(), 8 * answer.size());

  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);)
    if (line.rfind("VmHWM", 0) == 0) figures << "\"peakBytes\":" << 1024 * std::stol(line.substr(6)) << ",";
  std::cout << "{" << figures.str() << "\"version\":\"Eigen " << EIGEN_WORLD_VERSION << "." << EIGEN_MAJOR_VERSION
            << "." << EIGEN_MINOR_VERSION << "\",\"seconds\":[";
  for (size_t i = 0; i < seconds.size(); i++) std::cout << (i ? "," : "") << seconds[i];
  std::cout << "]}\n";
}
