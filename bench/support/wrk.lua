-- Arguments: a file of paths, the place in it to start from, and a pause between requests in milliseconds.
-- There is no response(), which would make wrk itself the limit against the fastest servers.
function init(args)
  local paths, at, pause = {}, tonumber(args[2]), tonumber(args[3])
  for path in io.lines(args[1]) do paths[#paths + 1] = path end
  wrk.path = paths[1]
  if #paths > 1 then
    request = function()
      at = at % #paths + 1
      return wrk.format(nil, paths[at])
    end
  end
  if pause > 0 then delay = function() return pause end end
end

function done(summary, latency)
  local errors = summary.errors
  print(string.format(
    'RESULT {"requests":%d,"seconds":%f,"bytes":%.0f,"refused":%d,"broken":%d,"p50":%f,"p95":%f,"p99":%f}',
    summary.requests, summary.duration / 1e6, summary.bytes,
    errors.status, errors.connect + errors.read + errors.write + errors.timeout,
    latency:percentile(50) / 1e3, latency:percentile(95) / 1e3, latency:percentile(99) / 1e3))
end
