# The settings inside the container. As they stand, it converts and does not report. See docs/reference/settings.md.
dataFolder: /var/lib/ibanwerk
access:
  # All of the container's addresses. Who can reach it is decided where the port is published.
  host: 0.0.0.0
  port: 8080
