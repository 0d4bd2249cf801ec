# For `promtool test rules`: half an hour of a healthy server, and of one where everything fails.
rule_files:
  - ../../deploy/alerts.yml

tests:
  - interval: 1m
    input_series:
      - series: up{job="avatarium"}
        values: 1x30
      - series: avatarium_database_up
        values: 1x30
      - series: http_server_request_duration_seconds_count{job="avatarium", http_route="/v1/me", http_response_status_code="200"}
        values: 0+100x30
      - series: http_server_request_duration_seconds_count{job="avatarium", http_route="/v1/me", http_response_status_code="503"}
        values: 0+1x30
      - series: avatarium_provider_request_duration_seconds_count{provider="groq"}
        values: 0+10x30
      - series: avatarium_provider_failures_total{provider="groq"}
        values: 0+1x30
      - series: avatarium_redis_failover_active
        values: 0x30
      - series: avatarium_queue_last_run_timestamp_seconds
        values: 0+60x30
    promql_expr_test:
      - expr: ALERTS
        eval_time: 30m
        exp_samples: []

  - interval: 1m
    input_series:
      - series: up{job="avatarium"}
        values: 1x30
      - series: avatarium_database_up
        values: 0x30
      - series: http_server_request_duration_seconds_count{job="avatarium", http_route="/v1/me", http_response_status_code="200"}
        values: 0+100x30
      - series: http_server_request_duration_seconds_count{job="avatarium", http_route="/v1/me", http_response_status_code="503"}
        values: 0+5x30
      - series: avatarium_provider_request_duration_seconds_count{provider="groq"}
        values: 0+10x30
      - series: avatarium_provider_failures_total{provider="groq"}
        values: 0+5x30
      - series: avatarium_redis_failover_active
        values: 1x30
      - series: avatarium_queue_last_run_timestamp_seconds
        values: 0x30
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m
        exp_samples:
          - { labels: '{alertname="AvatariumDown"}', value: 1 }
          - { labels: '{alertname="AvatariumServerErrors"}', value: 1 }
          - { labels: '{alertname="AvatariumProviderFailing"}', value: 1 }
          - { labels: '{alertname="AvatariumRedisFailover"}', value: 1 }
          - { labels: '{alertname="AvatariumJobsStalled"}', value: 1 }
