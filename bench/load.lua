-- For wrk: sends the requests of a file in random order, and prints the totals as JSON.

local requests = {}
wrong = 0
local threads = {}

function setup(thread)
  table.insert(threads, thread)
end

-- GraphQL reports its errors with a 200. For other requests the status says all, and wrk need not copy each body.
local function checkBody(_, _, body)
  if body:find('"errors"', 1, true) then wrong = wrong + 1 end
end

function init(args)
  for line in io.lines(args[1]) do
    local method, path, authorization, type, body = line:match("^(%S+)\t(%S+)\t([^\t]*)\t([^\t]*)\t(.*)$")
    local headers = { Authorization = authorization, ["Content-Type"] = type ~= "" and type or nil }
    table.insert(requests, wrk.format(method, path, headers, body ~= "" and body or nil))
    if path == "/graphql" then response = checkBody end
  end
end

function request()
  return requests[math.random(#requests)]
end

function done(summary, latency)
  local errors = summary.errors
  local graphqlErrors = threads[1]:get("wrong")
  local failed = graphqlErrors + errors.status + errors.connect + errors.read + errors.write + errors.timeout
  io.write(string.format('\n{"requests":%d,"seconds":%f,"p99":%f,"failed":%d,"graphqlErrors":%d}\n',
    summary.requests, summary.duration / 1e6, latency:percentile(99) / 1e3, failed, graphqlErrors))
end
