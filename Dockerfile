FROM python:3.11-slim

WORKDIR /src
COPY pyproject.toml constraints.txt README.md LICENSE app.py ./
COPY assets assets
COPY callbacks callbacks
COPY cli cli
COPY components components
COPY core core
COPY data data
COPY lifeshock lifeshock
RUN python -m pip install --no-cache-dir -c constraints.txt .
RUN useradd --uid 10001 --create-home lifeshock && install -d -o lifeshock /var/lib/lifeshock

USER 10001
WORKDIR /home/lifeshock
ENV LIFESHOCK_HOME=/var/lib/lifeshock
VOLUME /var/lib/lifeshock
EXPOSE 8050
HEALTHCHECK CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8050, timeout=5); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["lifeshock", "serve", "--host", "0.0.0.0", "--port", "8050", "--no-browser"]
