# The program and the Python package, with the tools that they call. docs/install.md has the commands.
FROM rust:1-bookworm AS build
RUN apt-get update && apt-get install -y --no-install-recommends python3-pip
COPY . /tvcosim
RUN python3 -m pip wheel --no-cache-dir --no-deps --wheel-dir /wheel /tvcosim/python

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends verilator g++ yosys ghdl ffmpeg git python3-venv \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /wheel /wheel
RUN python3 -m venv /opt/tvcosim && /opt/tvcosim/bin/pip install --no-cache-dir /wheel/*.whl
# The cache lies in the mounted folder, so it outlasts the container and any user can write to it.
ENV PATH=/opt/tvcosim/bin:$PATH TVCOSIM_CACHE=/work/out/cache
WORKDIR /work
CMD ["tvcosim", "--help"]
