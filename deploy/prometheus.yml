# Scrapes Avatarium. List each instance and gateway by its own address: a load balancer would mix their counts.

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: avatarium
    scrape_interval: 30s
    authorization:
      # A file that holds METRICS_TOKEN.
      credentials_file: avatarium-token
    static_configs:
      - targets: ["127.0.0.1:3000"]
