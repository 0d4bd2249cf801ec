groups:
  - name: avatarium
    rules:
      - alert: AvatariumDown
        expr: up{job="avatarium"} == 0 or avatarium_database_up == 0
        for: 2m
        annotations:
          summary: "{{ $labels.instance }} is down, or cannot reach Postgres."

      - alert: AvatariumServerErrors
        expr: >
          sum(rate(http_server_request_duration_seconds_count{job="avatarium", http_response_status_code=~"5.."}[5m]))
          / sum(rate(http_server_request_duration_seconds_count{job="avatarium", http_route!~".*/(health|ready|metrics)"}[5m]))
          > 0.02
        for: 10m
        annotations:
          summary: Over 2% of requests fail on our side. The log says why.

      - alert: AvatariumProviderFailing
        expr: >
          sum by (kind, provider) (rate(avatarium_provider_failures_total[10m]))
          / sum by (kind, provider) (rate(avatarium_provider_request_duration_seconds_count[10m]))
          > 0.2
        for: 10m
        annotations:
          summary: "Over 20% of {{ $labels.kind }} calls to {{ $labels.provider }} fail. Run avatarium doctor."

      - alert: AvatariumRedisFailover
        expr: avatarium_redis_failover_active == 1 or increase(avatarium_redis_failovers_total[10m]) > 5
        for: 5m
        annotations:
          summary: "{{ $labels.instance }} counts rate limits by itself, because Redis is down or slow."

      - alert: AvatariumJobsStalled
        expr: >
          max(avatarium_queue_oldest_waiting_seconds) > 300
          or time() - max(avatarium_queue_last_run_timestamp_seconds) > 300
        for: 5m
        annotations:
          summary: Webhooks, mail and deletions are waiting. Check that a server or avatarium worker runs.
