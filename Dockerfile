FROM python:3.11-slim AS build
COPY . /source
RUN python -m venv /opt/rlnet \
    && /opt/rlnet/bin/pip install --no-cache-dir "/source[celery]"

FROM python:3.11-slim
COPY --from=build /opt/rlnet /opt/rlnet
RUN useradd --create-home --uid 10001 rlnet \
    && install --directory --owner rlnet --mode 700 /data
USER 10001
WORKDIR /home/rlnet
ENV PATH=/opt/rlnet/bin:$PATH \
    PYTHONUNBUFFERED=1 \
    RLNET_DATA_DIR=/data \
    RLNET_HOST=0.0.0.0 \
    RLNET_PORT=8050

# Compiled for this processor. On another kind they are compiled again, at the first start.
RUN python -c "import rlnet.solver; rlnet.solver.warm_up(single_sourcing=True)"

VOLUME /data
EXPOSE 8050
# Docker may hand every container an http_proxy, which must not be asked for this address.
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s \
    CMD no_proxy='*' python -c "import urllib.request as r; r.urlopen('http://127.0.0.1:$RLNET_PORT/health', timeout=8)"
ENTRYPOINT ["rlnet"]
CMD ["serve", "--no-browser"]
